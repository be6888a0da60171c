using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// One subject's trials, in blocks of electrodes that are stored electrode x trial x frequency x time. Each call is one
/// pass at most.
/// </summary>
internal sealed class TrialTensor
{
    private readonly Range[] electrodesOfBlock;

    public TrialTensor(IBlockSet blocks)
    {
        var end = 0;
        electrodesOfBlock = [.. blocks.Shapes.Select(block => new Range(end, end += block.Shape[0]))];
        Blocks = blocks;
        Trials = blocks.Shapes[0].Shape[1];
        TrialShape = [end, .. blocks.Shapes[0].Shape[2..]];
    }

    public IBlockSet Blocks { get; }

    public int Trials { get; }

    /// <summary>Electrodes, frequencies and times.</summary>
    public int[] TrialShape { get; }

    /// <summary>For each set of trials, the scaling that standardises it; nulls if none is wanted.</summary>
    public async Task<Scaling?[]> ScalingsAsync(bool standardize, params int[][] subsets)
    {
        if (!standardize)
        {
            return new Scaling?[subsets.Length];
        }

        var parts = await Blocks.MapAsync(new MeasureTrials(subsets));
        return
        [
            .. subsets.Select(
                (_, index) =>
                    new Scaling(
                        Matrix.Stack([.. parts.Select(part => part[index].Mean)]),
                        Matrix.Stack([.. parts.Select(part => part[index].Gain)])
                    )
            ),
        ];
    }

    /// <summary>Some trials, with the axes electrode, trial, frequency and time.</summary>
    public async Task<Unfolding> OpenAsync(int[] trials, Scaling? scaling)
    {
        int[] laterAxes = [trials.Length, .. TrialShape[1..]];
        return (
            await Unfolding.OpenAsync(
                Blocks,
                block => new OpenTrials(trials, Slice(scaling, block)),
                laterAxes,
                rowAxes: 2
            )
        )[0];
    }

    /// <summary>Sums over trials, which stay in the blocks.</summary>
    public Task<Unfolding[]> OpenAsync(TrialSum[] sums) =>
        Unfolding.OpenAsync(Blocks, block => new OpenSums(Slice(sums, block)), TrialShape[1..], 2);

    /// <summary>For each bank, trials x filters: the scores of all trials.</summary>
    public async Task<Matrix[]> ProjectAsync(params FilterBank[] banks) =>
        Array.ConvertAll(await ScoresAsync(banks), Matrix.FromColumns);

    /// <summary>The same as [bank][filter][trial].</summary>
    public async Task<double[][][]> ScoresAsync(FilterBank[] banks)
    {
        var parts = await Blocks.MapAsync(block => new ProjectTrials([.. banks.Select(bank => Slice(bank, block))]));
        var scores = parts is [var only]
            ? only
            : [.. parts[0].Select((_, index) => Matrix.SumOfRows(parts.Select(part => part[index])))];
        var end = 0;
        return [.. banks.Select(bank => scores[end..(end += bank.Filters.Length)])];
    }

    /// <summary>The inner products of all trials, after the mean of the given ones is taken from each.</summary>
    public async Task<Matrix> GramAsync(int[] centre, Scaling? scaling) =>
        Matrix.Sum(await Blocks.MapAsync(block => new GramOfTrials(centre, Slice(scaling, block))));

    /// <summary>The same about the mean of all trials, for each scaling. The blocks must be in this process.</summary>
    public async Task<Matrix[]> GramsAsync(Scaling[] scalings)
    {
        var parts = await Blocks.MapAsync(block => new GramsOfScalings([
            .. scalings.Select(scaling => scaling.Slice(electrodesOfBlock[block])),
        ]));
        return parts is [var only]
            ? only
            : [.. scalings.Select((_, index) => Matrix.Sum(parts.Select(part => part[index])))];
    }

    /// <summary>The entries of each sum, for coefficients of any size. The blocks must be in this process.</summary>
    public async Task<double[][]> SumAsync(params TrialSum[] sums)
    {
        double[] sizes = [.. sums.Select(sum => sum.Coefficients.Max(Math.Abs)).Select(size => size > 0 ? size : 1)];
        TrialSum[] units =
        [
            .. sums.Zip(sizes, (sum, size) =>
                sum with
                {
                    Coefficients = [.. sum.Coefficients.Select(value => value / size)],
                }
            ),
        ];
        var parts = await Blocks.MapAsync(block => new SumTrials(Slice(units, block)));
        return
        [
            .. sizes.Select(
                (size, index) =>
                {
                    double[] values = [.. parts.SelectMany(part => part[index].ToArray())];
                    TensorPrimitives.Multiply(values, size, values);
                    return values;
                }
            ),
        ];
    }

    /// <summary>
    /// A scaled copy of some trials, for a solver that needs them as a tensor. The blocks must be in this process.
    /// </summary>
    public async Task<LocalBlocks> CopyAsync(int[] trials, Scaling? scaling) =>
        new(await Blocks.MapAsync(block => new CopyTrials(trials, Slice(scaling, block))));

    private Scaling? Slice(Scaling? scaling, int block) => scaling?.Slice(electrodesOfBlock[block]);

    private TrialSum[] Slice(TrialSum[] sums, int block) =>
        [.. sums.Select(sum => sum with { Scaling = Slice(sum.Scaling, block) })];

    private FilterBank Slice(FilterBank bank, int block) =>
        new([.. bank.Filters.Select(filter => Slice(filter, block))], Slice(bank.Scaling, block));

    private TrialFilter Slice(TrialFilter filter, int block)
    {
        var electrodes = electrodesOfBlock[block];
        var plane = TrialShape[1] * TrialShape[2];
        return filter.Factors is { } factors
            ? new(Factors: [factors[0][electrodes], factors[1], factors[2]])
            : new(Weights: filter.Weights![(electrodes.Start.Value * plane)..(electrodes.End.Value * plane)]);
    }
}
