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
        var sums = TrialBlock.Of(block).UnfoldSums(Sums);
        OpenMatrices.Of(block).Items = [.. sums.Select(sum => sum.Matrix)];
        return [.. sums.Select(sum => sum.SquaredNorm)];
    }
}

internal sealed record ProjectTrials(FilterBank[] Banks) : IBlockStep<double[][]>
{
    public double[][] Apply(Block block) => TrialBlock.Of(block).Project(Banks);
}

internal sealed record GramOfTrials(int[] Centre, Scaling? Scaling) : IBlockStep<Matrix>
{
    public Matrix Apply(Block block) => TrialBlock.Of(block).Gram(Centre, Scaling);
}

/// <summary>Its result is large, so it is for blocks in this process only.</summary>
internal sealed record GramsOfScalings(Scaling[] Scalings) : IBlockStep<Matrix[]>
{
    public Matrix[] Apply(Block block) =>
        block.Tensor.Precision == Precision.Single
            ? ScaledGrams.Of<float>(block.Tensor, Scalings)
            : ScaledGrams.Of<double>(block.Tensor, Scalings);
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
