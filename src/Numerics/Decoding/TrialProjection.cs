using System.Numerics;
using System.Runtime.CompilerServices;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Rho;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// Inner products of filters with a block's scaled trials, stored electrode x trial x frequency x time. All filters
/// share one pass, in which a sparse one is left out of the electrodes and bands of frequencies where it is zero.
/// </summary>
internal sealed class TrialProjection<T>(DenseTensor tensor)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A band has about this many entries at least, or its product would be mostly overhead.</summary>
    private const int BandEntries = 256;

    private readonly int electrodes = tensor.Shape[0];
    private readonly int trials = tensor.Shape[1];
    private readonly int frequencies = tensor.Shape[2];
    private readonly int times = tensor.Shape[3];
    private readonly double[] ones = [.. Enumerable.Repeat(1.0, tensor.Shape[3])];
    private readonly double[] gains = new double[tensor.Shape[2]];
    private readonly AlignedBuffer<T> weightsBuffer = new();
    private readonly AlignedBuffer<T> productsBuffer = new();

    /// <summary>[filter][trial], summed over the block's electrodes.</summary>
    public double[][] Scores(FilterBank[] banks)
    {
        var filters = banks.SelectMany(bank => bank.Filters.Select(filter => (filter, bank.Scaling))).ToArray();
        Sum[] sums = [.. filters.Select(_ => new Sum(trials))];
        var bands = filters.Any(one => one.filter.Factors is null) ? 1 : frequencies * times / BandEntries;
        List<Term> terms = [];
        var planes = Array.ConvertAll(filters, one =>
            one.filter.Factors is { } factors ? PlaneOf(factors[2], factors[1], one.Scaling) : null
        );
        for (var electrode = 0; electrode < electrodes; electrode++)
        {
            terms.Clear();
            for (var index = 0; index < filters.Length; index++)
            {
                var (filter, scaling) = filters[index];
                var weight = filter.Factors?[0][electrode] ?? 1;
                if (weight != 0)
                {
                    var plane = planes[index] ?? PlaneOf(SliceOf(filter.Weights!, electrode), null, scaling);
                    terms.Add(new Term(plane, weight, sums[index]));
                }
            }

            Add(electrode, terms, Math.Clamp(bands, 1, frequencies));
        }

        return [.. sums.Select(sum => sum.Finish())];
    }

    /// <summary>[filter][electrode][trial], for filters that are the same at every electrode.</summary>
    /// <param name="filters">Each is vectors over frequencies and times, or one over both.</param>
    public double[][][] ScoresByElectrode(double[][][] filters, Scaling? scaling)
    {
        var planes = Array.ConvertAll(filters, vectors =>
            PlaneOf(vectors[^1], vectors.Length > 1 ? vectors[0] : null, scaling)
        );
        var scores = Array.ConvertAll(filters, _ => new double[electrodes][]);
        for (var electrode = 0; electrode < electrodes; electrode++)
        {
            List<Term> terms = [.. planes.Select(plane => new Term(plane, 1, new Sum(trials)))];
            Add(electrode, terms, bands: 1);
            for (var index = 0; index < filters.Length; index++)
            {
                scores[index][electrode] = terms[index].Sum.Finish();
            }
        }

        return scores;
    }

    private ReadOnlySpan<double> SliceOf(double[] weights, int electrode) =>
        weights.AsSpan(electrode * frequencies * times, frequencies * times);

    private void Add(int electrode, List<Term> terms, int bands)
    {
        var slab = tensor.Unfold<T>(2).SliceRows(electrode * trials, trials);
        var used = new List<Term>(terms.Count);
        for (var band = 0; band < bands; band++)
        {
            var first = band * frequencies / bands;
            var count = (band + 1) * frequencies / bands - first;
            var weights = weightsBuffer.Reserve(terms.Count, count * times);
            used.Clear();
            foreach (var term in terms)
            {
                if (term.Plane.Profile?.AsSpan(first, count).ContainsAnyExcept(0.0) ?? true)
                {
                    WriteWeights(term, electrode, first, weights.Row(used.Count));
                    used.Add(term);
                }
            }

            var products = productsBuffer.Reserve(terms.Count, trials).SliceRows(0, used.Count);
            var piece = slab.SliceColumns(first * times, count * times);
            Product.Multiply(weights.SliceRows(0, used.Count), piece.Transposed, products);
            for (var row = 0; row < used.Count; row++)
            {
                var (plane, weight, sum) = used[row];
                var unit = plane.Scaling is null ? tensor.Scale : 1;
                WideSum.Add<T>(products.Row(row), weight * plane.Size * unit, sum.Products);
            }
        }
    }

    /// <summary>One band's weights take the scaling's gains, and its means go into the sum's offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteWeights(Term term, int electrode, int first, Span<T> weights)
    {
        var (values, _, profile, totals, scaling) = term.Plane;
        var factors = gains.AsSpan(0, weights.Length / times);
        if (profile is null)
        {
            factors.Fill(1);
        }
        else
        {
            profile.AsSpan(first, factors.Length).CopyTo(factors);
        }

        if (scaling is not null)
        {
            var gain = scaling.Gain.Row(electrode)[first..];
            var mean = scaling.Mean.Row(electrode)[first..];
            var scale = tensor.Scale;
            var offset = 0.0;
            for (var line = 0; line < factors.Length; line++)
            {
                factors[line] *= gain[line] * scale;
                offset += totals[first + line] * gain[line] * mean[line];
            }

            term.Sum.Offset += term.Weight * offset;
        }

        if (profile is not null)
        {
            OuterProduct.Write<T>(factors, values, weights);
            return;
        }

        for (var line = 0; line < factors.Length; line++)
        {
            var source = values.AsSpan((first + line) * times, times);
            Vectors.Scale<T>(source, T.CreateTruncating(factors[line]), weights[(line * times)..]);
        }
    }

    /// <param name="profile">
    /// If given, the weights run over time alone, and this multiplies them at each frequency.
    /// </param>
    private Plane PlaneOf(ReadOnlySpan<double> weights, double[]? profile, Scaling? scaling)
    {
        var values = GC.AllocateUninitializedArray<T>(weights.Length);
        var size = Vectors.Norm(weights);
        Vectors.Convert<double, T>(weights, size > 0 ? 1 / size : 0, values);
        var totals = new double[frequencies];
        if (profile is not null)
        {
            Vectors.Scale<double>(profile, Vectors.Dot(weights, ones), totals);
        }

        for (var frequency = 0; profile is null && frequency < frequencies; frequency++)
        {
            totals[frequency] = Vectors.Dot(weights.Slice(frequency * times, times), ones);
        }

        return new Plane(values, size, profile, totals, scaling);
    }

    /// <summary>
    /// Weights over frequency and time: Size times Values, or times their outer product with Profile. Totals are over
    /// time.
    /// </summary>
    private sealed record Plane(T[] Values, double Size, double[]? Profile, double[] Totals, Scaling? Scaling);

    /// <summary>What one electrode adds to a filter's sum: Weight times its inner products with the plane.</summary>
    private readonly record struct Term(Plane Plane, double Weight, Sum Sum);

    /// <summary>One filter's scores so far: each trial's product, less an offset that all share.</summary>
    private sealed class Sum(int trials)
    {
        public double[] Products { get; } = new double[trials];

        public double Offset { get; set; }

        public double[] Finish()
        {
            foreach (ref var product in Products.AsSpan())
            {
                product -= Offset;
            }

            return Products;
        }
    }
}
