using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Decode;

/// <summary>Where one electrode's trial x frequency x time values are stored.</summary>
/// <param name="Electrode">Counted from the block's first.</param>
internal sealed record ElectrodeTrials(TensorRef Block, int Electrode)
{
    public static ElectrodeTrials Of(TensorRef[] blocks, int electrode)
    {
        var block = 0;
        while (electrode >= blocks[block].Shape[0])
        {
            electrode -= blocks[block++].Shape[0];
        }

        return new(blocks[block], electrode);
    }

    public int Entries() => Block.Shape[1] * Block.Shape[2] * Block.Shape[3];

    public void CopyTo(Span<double> values, IStore store) =>
        store.GetTensor(Block).CopyTo(Electrode * Entries(), values);
}
