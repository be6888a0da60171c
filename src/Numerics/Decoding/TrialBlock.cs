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

    /// <summary>
    /// For each filter, this block's part of every trial's score. Electrodes with no weight are not read.
    /// </summary>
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
    private const int GramColumns = 1024;

    private readonly DenseTensor tensor = tensor;
    private readonly double[] ones = [.. Enumerable.Repeat(1.0, tensor.Shape[3])];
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

    public override double[][] Project(FilterBank[] banks)
    {
        var filters = banks
            .SelectMany(bank =>
                bank.Filters.Select(filter =>
                    (
                        Channel: filter.Factors?[0],
                        Plane: filter.Factors is { } factors ? PlaneOf(factors[2], bank.Scaling, factors[1]) : null,
                        filter.Weights,
                        bank.Scaling
                    )
                )
            )
            .ToArray();
        double[][] scores = [.. filters.Select(_ => new double[Trials])];
        for (var electrode = 0; electrode < Electrodes; electrode++)
        {
            int[] used =
            [
                .. Enumerable.Range(0, filters.Length).Where(index => filters[index].Channel?[electrode] != 0),
            ];
            var parts = Project(
                electrode,
                [
                    .. used.Select(index =>
                        filters[index].Plane
                        ?? PlaneOf(
                            filters[index].Weights.AsSpan(electrode * PlaneLength, PlaneLength),
                            filters[index].Scaling
                        )
                    ),
                ]
            );
            foreach (var (index, part) in used.Zip(parts))
            {
                TensorPrimitives.MultiplyAdd(
                    part,
                    filters[index].Channel?[electrode] ?? 1,
                    scores[index],
                    scores[index]
                );
            }
        }

        return scores;
    }

    // Centring comes before the product, as float32 would otherwise lose the variance of raw power beside its mean.
    public override Matrix Gram(int[] centre, Scaling? scaling)
    {
        var gram = new Matrix(Trials, Trials);
        var part = new T[Trials * Trials];
        var band = Math.Max(1, GramColumns / Times);
        var widened = new double[part.Length];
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
                Vectors.Convert<T, double>(part, Unit(scaling) * Unit(scaling), widened);
                TensorPrimitives.Add(gram.Values, widened, gram.Values);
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
            foreach (var (trial, coefficient) in sums[index].Trials.Zip(sums[index].Coefficients))
            {
                row[trial] = T.CreateTruncating(coefficient);
            }
        }

        Product.Multiply(coefficients, Slab(electrode), planes);
        for (var index = 0; index < sums.Length; index++)
        {
            Scale(planes.Row(index), sums[index].Scaling, electrode, 0, sums[index].Coefficients.Sum());
        }

        return planes;
    }

    /// <summary>The inner product of each plane with every trial of one electrode.</summary>
    private double[][] Project(int electrode, Plane[] planes)
    {
        var weights = wideBuffer.Reserve(planes.Length, PlaneLength);
        var products = thinBuffer.Reserve(planes.Length, Trials);
        for (var index = 0; index < planes.Length; index++)
        {
            var (values, _, profile, _, scaling) = planes[index];
            for (var frequency = 0; frequency < Frequencies; frequency++)
            {
                var gain = (profile?[frequency] ?? 1) * (scaling?.Gain[electrode, frequency] * tensor.Scale ?? 1);
                var line = values.AsSpan(profile is null ? frequency * Times : 0, Times);
                TensorPrimitives.Multiply(
                    line,
                    T.CreateTruncating(gain),
                    weights.Row(index).Slice(frequency * Times, Times)
                );
            }
        }

        Product.Multiply(weights, Slab(electrode).Transposed, products);
        return
        [
            .. planes.Select(
                (plane, index) =>
                {
                    var scores = new double[Trials];
                    var offset = 0.0;
                    for (var frequency = 0; plane.Scaling is { } scaling && frequency < Frequencies; frequency++)
                    {
                        offset +=
                            plane.Sums[frequency]
                            * scaling.Gain[electrode, frequency]
                            * scaling.Mean[electrode, frequency];
                    }

                    Vectors.Convert<T, double>(products.Row(index), plane.Size * Unit(plane.Scaling), scores);
                    TensorPrimitives.Subtract(scores, offset, scores);
                    return scores;
                }
            ),
        ];
    }

    /// <param name="profile">
    /// If given, the weights run over time alone, and this multiplies them at each frequency.
    /// </param>
    private Plane PlaneOf(ReadOnlySpan<double> weights, Scaling? scaling, double[]? profile = null)
    {
        var plane = new Plane(
            GC.AllocateUninitializedArray<T>(weights.Length),
            Vectors.Norm(weights),
            profile,
            new double[Frequencies],
            scaling
        );
        Vectors.Convert<double, T>(weights, plane.Size > 0 ? 1 / plane.Size : 0, plane.Values);
        for (var frequency = 0; scaling is not null && frequency < Frequencies; frequency++)
        {
            plane.Sums[frequency] =
                (profile?[frequency] ?? 1)
                * Vectors.Dot(profile is null ? weights.Slice(frequency * Times, Times) : weights, ones);
        }

        return plane;
    }

    /// <summary>
    /// Weights over frequency and time: Size times Values, or times their outer product with Profile. Sums are over
    /// time.
    /// </summary>
    private sealed record Plane(T[] Values, double Size, double[]? Profile, double[] Sums, Scaling? Scaling);

    private sealed class TrialMatrix(TrialBlock<T> block, int[] trials, Scaling? scaling) : BlockMatrix
    {
        public override double[][] Times(double[][] weights)
        {
            Plane[] planes = [.. weights.Select(x => block.PlaneOf(x, scaling))];
            double[][][] scores =
            [
                .. Enumerable.Range(0, block.Electrodes).Select(electrode => block.Project(electrode, planes)),
            ];
            return
            [
                .. weights.Select(
                    (_, index) =>
                        scores.SelectMany(electrode => trials.Select(trial => electrode[index][trial])).ToArray()
                ),
            ];
        }

        public override double[][] TransposeTimes(double[][] weights)
        {
            double[][] totals = [.. weights.Select(_ => new double[block.PlaneLength])];
            var widened = GC.AllocateUninitializedArray<double>(block.PlaneLength);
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
                        TensorPrimitives.ConvertTruncating<T, double>(planes.Row(index), widened);
                        TensorPrimitives.MultiplyAdd(widened, block.Unit(scaling), totals[index], totals[index]);
                    }
                }
            }

            return totals;
        }
    }
}
