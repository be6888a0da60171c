using System.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

internal sealed record MeasureTrials(int[][] Subsets) : IBlockStep<Scaling[]>
{
    public Scaling[] Apply(Block block) => [.. Subsets.Select(TrialBlock.Of(block).Moments.Standardizing)];
}

internal sealed record OpenTrials(int[] Trials, Scaling? Scaling) : IBlockStep<double[]>
{
    public double[] Apply(Block block)
    {
        OpenMatrices.Of(block).Items = [TrialBlock.Of(block).Unfold(Trials, Scaling)];
        return [TrialBlock.Of(block).Moments.SquaredNorm(Trials, Scaling)];
    }
}

/// <summary>Leaves each sum on the block as an (electrode, frequency) x time matrix.</summary>
internal sealed record OpenSums(TrialSum[] Sums) : IBlockStep<double[]>
{
    public double[] Apply(Block block)
    {
        OpenMatrices.Of(block).Items = [];
        var sums = TrialBlock.Of(block).Sum(Sums);
        OpenMatrices.Of(block).Items =
        [
            .. sums.Select(sum =>
                sum.Precision == Precision.Single ? (BlockMatrix)Open<float>(sum) : Open<double>(sum)
            ),
        ];
        return [.. sums.Select(sum => sum.Norm * sum.Norm)];
    }

    private static StoredMatrix<T> Open<T>(DenseTensor sum)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(sum.Unfold<T>(2), sum.Permute(2, 0, 1).Unfold<T>(), sum.Scale);
}

internal sealed record ProjectTrials(FilterBank[] Banks) : IBlockStep<double[][]>
{
    public double[][] Apply(Block block) => TrialBlock.Of(block).Project(Banks);
}

internal sealed record GramOfTrials(int[] Centre, Scaling? Scaling) : IBlockStep<Matrix>
{
    public Matrix Apply(Block block) => TrialBlock.Of(block).Gram(Centre, Scaling);
}

/// <summary>Its result is a tensor, so it is for blocks in this process only.</summary>
internal sealed record SumTrials(TrialSum[] Sums) : IBlockStep<DenseTensor[]>
{
    public DenseTensor[] Apply(Block block) => TrialBlock.Of(block).Sum(Sums);
}

/// <inheritdoc cref="SumTrials"/>
internal sealed record CopyTrials(int[] Trials, Scaling? Scaling) : IBlockStep<DenseTensor>
{
    public DenseTensor Apply(Block block) => TrialBlock.Of(block).Copy(Trials, Scaling);
}
