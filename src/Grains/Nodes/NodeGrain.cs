using Polyad.Grains.Interfaces.Work;

namespace Polyad.Grains.Nodes;

[GrainType("node")]
internal sealed class NodeGrain(Node node) : Grain, INodeGrain
{
    public Task<NodeLoad> LoadAsync() => Task.FromResult(node.Load);
}
