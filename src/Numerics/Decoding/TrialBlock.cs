using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The local half of <see cref="TrialTensor"/>: a group of electrodes, stored electrode x trial x frequency x time.
/// Scaling acts on the weights or on the results of a product, and a trial is left out by a zero weight, so the tensor
/// is only read.
/// </summary>
internal abstract class TrialBlock(DenseTensor tensor)
{
    /// <summary>About how many entries of each trial go into one product of a Gram matrix.</summary>
    public const int GramColumns = 1024;

    public int Electrodes { get; } = tensor.Shape[0];

    public int Trials { get; } = tensor.Shape[1];

    public int Frequencies { get; } = tensor.Shape[2];

    public int Times { get; } = tensor.Shape[3];

    public abstract TrialMoments Moments { get; }

    public static TrialBlock Of(Block block) =>
        block.Keep<TrialBlock>(() =>
            block.Tensor.Precision == Precision.Single
                ? new TrialBlock<float>(block.Tensor)
                : new TrialBlock<double>(block.Tensor)
        );

    /// <summary>All the sums, in one pass.</summary>
    public abstract DenseTensor[] Sum(TrialSum[] sums);

    /// <summary>The same as (electrode, frequency) x time matrices, which are valid until the next call.</summary>
    public abstract (BlockMatrix Matrix, double SquaredNorm)[] UnfoldSums(TrialSum[] sums);

    /// <summary>For each filter, this block's part of every trial's score.</summary>
    public abstract double[][] Project(FilterBank[] banks);

    /// <summary>The inner products of all trials, after the mean of the given ones is taken from each.</summary>
    public abstract Matrix Gram(int[] centre, Scaling? scaling);

    /// <summary>Some trials as an (electrode, trial) x (frequency, time) matrix.</summary>
    public abstract BlockMatrix Unfold(int[] trials, Scaling? scaling);

    /// <summary>A scaled copy of some trials.</summary>
    public abstract DenseTensor Copy(int[] trials, Scaling? scaling);
}

file sealed class TrialBlock<T>(DenseTensor tensor) : TrialBlock(tensor)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly DenseTensor tensor = tensor;
    private readonly TrialProjection<T> projection = new(tensor);
    private readonly ProductScratch<T> scratch = new();
    private readonly AlignedBuffer<T> sumsBuffer = new();
    private readonly AlignedBuffer<T> wideBuffer = new();
    private readonly AlignedBuffer<T> thinBuffer = new();

    public override TrialMoments Moments => field ??= TrialMoments.Of<T>(tensor);

    private int PlaneLength => Frequencies * Times;

    public override DenseTensor[] Sum(TrialSum[] sums)
    {
        T[][] results = [.. sums.Select(_ => GC.AllocateUninitializedArray<T>(Electrodes * PlaneLength))];
        for (var electrode = 0; electrode < Electrodes; electrode++)
        {
            var planes = Combine(electrode, sums);
            for (var index = 0; index < sums.Length; index++)
            {
                planes.Row(index).CopyTo(results[index].AsSpan(electrode * PlaneLength));
            }
        }

        return [.. sums.Select((sum, index) => Wrap([Electrodes, Frequencies, Times], results[index], sum.Scaling))];
    }

    public override (BlockMatrix Matrix, double SquaredNorm)[] UnfoldSums(TrialSum[] sums)
    {
        // Times are fewer than electrodes and frequencies together, so each time gets a contiguous row.
        var byTime = sumsBuffer.Reserve(sums.Length * Times, Electrodes * Frequencies);
        var squares = new double[sums.Length];
        for (var electrode = 0; electrode < Electrodes; electrode++)
        {
            var planes = Combine(electrode, sums);
            for (var index = 0; index < sums.Length; index++)
            {
                var plane = planes.Row(index);
                squares[index] += Vectors.ObservedSquares<T>(plane);
                for (var time = 0; time < Times; time++)
                {
                    var line = byTime.Row(index * Times + time).Slice(electrode * Frequencies, Frequencies);
                    for (var frequency = 0; frequency < line.Length; frequency++)
                    {
                        line[frequency] = plane[frequency * Times + time];
                    }
                }
            }
        }

        return [.. sums.Select((sum, index) => Open(index, Unit(sum.Scaling)))];

        (BlockMatrix, double) Open(int index, double unit) =>
            (
                new StoredMatrix<T>(byTime.SliceRows(index * Times, Times).Transposed, unit, scratch),
                squares[index] * unit * unit
            );
    }

    public override double[][] Project(FilterBank[] banks) => projection.Scores(banks);

    // Centring comes before the product, as float32 would otherwise lose the variance of raw power beside its mean.
    public override Matrix Gram(int[] centre, Scaling? scaling)
    {
        var gram = new Matrix(Trials, Trials);
        var part = new T[Trials * Trials];
        var band = Math.Max(1, GramColumns / Times);

        var centredBuffer = new AlignedBuffer<T>();
        TrialSum[] average = [new(centre, [.. centre.Select(_ => 1.0 / centre.Length)], null)];
        for (var electrode = 0; electrode < Electrodes; electrode++)
        {
            var mean = Combine(electrode, average);
            for (var first = 0; first < Frequencies; first += band)
            {
                var centred = centredBuffer.Reserve(Trials, Math.Min(band, Frequencies - first) * Times);
                var slab = Slab(electrode).SliceColumns(first * Times, centred.Columns);
                for (var trial = 0; trial < Trials; trial++)
                {
                    TensorPrimitives.Subtract(
                        slab.Row(trial),
                        mean.Row(0).Slice(first * Times, centred.Columns),
                        centred.Row(trial)
                    );
                    Scale(centred.Row(trial), scaling, electrode, first, means: 0);
                }

                Product.Multiply(centred, centred.Transposed, new Strided<T>(part, Trials, Trials));
                WideSum.Add<T>(part, Unit(scaling) * Unit(scaling), gram.Values);
            }
        }

        return gram;
    }

    public override BlockMatrix Unfold(int[] trials, Scaling? scaling) => new TrialMatrix(this, trials, scaling);

    public override DenseTensor Copy(int[] trials, Scaling? scaling)
    {
        var copy = GC.AllocateUninitializedArray<T>(Electrodes * trials.Length * PlaneLength);
        for (var row = 0; row < Electrodes * trials.Length; row++)
        {
            var (electrode, position) = Math.DivRem(row, trials.Length);
            Slab(electrode).Row(trials[position]).CopyTo(copy.AsSpan(row * PlaneLength));
            Scale(copy.AsSpan(row * PlaneLength, PlaneLength), scaling, electrode, 0, means: 1);
        }

        return Wrap([Electrodes, trials.Length, Frequencies, Times], copy, scaling);
    }

    private Strided<T> Slab(int electrode) => tensor.Unfold<T>(2).SliceRows(electrode * Trials, Trials);

    private double Unit(Scaling? scaling) => scaling is null ? tensor.Scale : 1;

    private DenseTensor Wrap(int[] shape, T[] values, Scaling? scaling) =>
        DenseTensor.OfStored(shape, values, Unit(scaling));

    /// <summary>
    /// Scales, in place, whole frequencies of a sum of stored trials whose coefficients add up to
    /// <paramref name="means"/>.
    /// </summary>
    private void Scale(Span<T> values, Scaling? scaling, int electrode, int firstFrequency, double means)
    {
        if (scaling is null)
        {
            return;
        }

        for (var start = 0; start < values.Length; start += Times)
        {
            var frequency = firstFrequency + start / Times;
            var line = values.Slice(start, Times);
            if (means != 0)
            {
                TensorPrimitives.Subtract(
                    line,
                    T.CreateTruncating(means * scaling.Mean[electrode, frequency] / tensor.Scale),
                    line
                );
            }

            TensorPrimitives.Multiply(
                line,
                T.CreateTruncating(scaling.Gain[electrode, frequency] * tensor.Scale),
                line
            );
        }
    }

    /// <summary>
    /// One electrode's part of each sum, in multiples of <see cref="Unit"/>. It is valid until the next product.
    /// </summary>
    private Strided<T> Combine(int electrode, TrialSum[] sums)
    {
        var coefficients = thinBuffer.Reserve(sums.Length, Trials);
        var planes = wideBuffer.Reserve(sums.Length, PlaneLength);
        for (var index = 0; index < sums.Length; index++)
        {
            var row = coefficients.Row(index);
            row.Clear();
            var (trials, values, _) = sums[index];
            for (var place = 0; place < trials.Length; place++)
            {
                row[trials[place]] = T.CreateTruncating(values[place]);
            }
        }

        Product.Multiply(coefficients, Slab(electrode), planes);
        for (var index = 0; index < sums.Length; index++)
        {
            Scale(planes.Row(index), sums[index].Scaling, electrode, 0, sums[index].Coefficients.Sum());
        }

        return planes;
    }

    private sealed class TrialMatrix(TrialBlock<T> block, int[] trials, Scaling? scaling) : BlockMatrix
    {
        public override double[][] Times(double[][][] weights) =>
            [
                .. block
                    .projection.ScoresByElectrode(weights, scaling)
                    .Select(scores => scores.SelectMany(all => trials.Select(trial => all[trial])).ToArray()),
            ];

        public override double[][] TransposeTimes(double[][][] factors)
        {
            var weights = Array.ConvertAll(factors, vectors => OuterProduct.Of(vectors));
            double[][] totals = [.. weights.Select(_ => new double[block.PlaneLength])];

            for (var electrode = 0; electrode < block.Electrodes; electrode++)
            {
                TrialSum[] sums =
                [
                    .. weights.Select(y => new TrialSum(
                        trials,
                        y[(electrode * trials.Length)..((electrode + 1) * trials.Length)],
                        scaling
                    )),
                ];
                if (sums.Any(sum => sum.Coefficients.Any(coefficient => coefficient != 0)))
                {
                    var planes = block.Combine(electrode, sums);
                    for (var index = 0; index < sums.Length; index++)
                    {
                        WideSum.Add<T>(planes.Row(index), block.Unit(scaling), totals[index]);
                    }
                }
            }

            return totals;
        }
    }
}
