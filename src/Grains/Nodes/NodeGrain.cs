using Polyad.Grains.Interfaces.Work;

namespace Polyad.Grains.Nodes;

[GrainType("node")]
internal sealed class NodeGrain(Node node) : Grain, INodeGrain
{
    public Task<NodeLoad> LoadAsync()
    {
        if (node.Load.Silo.ToParsableString() != this.GetPrimaryKeyString())
        {
            // Its own silo was not yet, or no longer, open to placement.
            DeactivateOnIdle();
        }

        return Task.FromResult(node.Load);
    }
}
