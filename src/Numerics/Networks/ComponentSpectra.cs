using System.Numerics.Tensors;
using MathNet.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Ranks;
using Polyad.Numerics.Spectra;

namespace Polyad.Numerics.Networks;

/// <summary>What a tensor's values mean along its frequency axis.</summary>
/// <param name="Frequencies">In hertz.</param>
/// <param name="ToDensity">
/// For each frequency, the factor that turns its power into a density, with no flattening.
/// </param>
/// <param name="Lags">For each frequency, the frames after which its noise is independent; 0 if unknown.</param>
internal sealed record SpectralScale(double[] Frequencies, double[] ToDensity, int[] Lags, bool IsMagnitude);

/// <summary>What the data's spectrum looks like where and when a component is active.</summary>
/// <param name="Peak">Near the component's own maximum; null where no test could be made.</param>
/// <param name="BetaGammaSlope">Of power density on log-log axes; NaN if the band ends too low.</param>
internal sealed record SpectrumEvidence(SpectralPeak? Peak, double BetaGammaSlope);

/// <summary>
/// Judges components by the data and not by their own spectra, which have a maximum even in noise. For component r and
/// stretch s, the spectrum is the mean of X[t, c, :] over the stretch's frames, with channel c weighted by a[c, r]².
/// </summary>
internal static class ComponentSpectra
{
    // Above alpha and below the mains, where muscle is flat and the brain's own power falls.
    private const double SlopeFrom = 15;
    private const double SlopeTo = 45;
    private const double LeastSlopeEnd = 30;

    /// <param name="blocks">Time x channel x frequency.</param>
    /// <param name="model">Channel, frequency and time.</param>
    public static async Task<SpectrumEvidence[]> JudgeAsync(IBlockSet blocks, CpModel model, SpectralScale scale)
    {
        var components = Enumerable.Range(0, model.Weights.Length).ToArray();
        int[] peaks = [.. components.Select(r => TensorPrimitives.IndexOfMax<double>(model.Factors[1].Column(r)))];
        int[][] labels =
        [
            .. components.Select(r => ActiveStretches.Of(model.Factors[2].Column(r), scale.Lags[peaks[r]])),
        ];
        int[] counts = [.. labels.Select(stretches => stretches.Max() + 1)];
        var terms = await blocks.MapAsync(block =>
        {
            var first = blocks.FirstRow(block);
            var end = first + blocks.Shapes[block].Shape[0];
            int[][] own = [.. labels.Select(stretches => stretches[first..end])];
            return new StretchSums(model.Factors[0], own, counts, blocks.Unit(), scale.IsMagnitude);
        });
        return [.. components.Select(Judge)];

        SpectrumEvidence Judge(int component)
        {
            var density = LogDensity([.. terms.Select(block => block[component])], scale);
            var peak = SpectralPeak.Test(density, scale.Frequencies, near: scale.Frequencies[peaks[component]]);
            return new SpectrumEvidence(peak, Slope(density, scale.Frequencies));
        }
    }

    /// <summary>Stretch x frequency, without the stretches that are flat or missing throughout.</summary>
    private static Matrix LogDensity(WeightedSums[] terms, SpectralScale scale)
    {
        var sums = Matrix.Sum(terms.Select(term => term.Sums));
        var weights = Matrix.Sum(terms.Select(term => term.Weights));
        int[] live =
        [
            .. Enumerable.Range(0, sums.Rows).Where(stretch => TensorPrimitives.Max<double>(sums.Row(stretch)) > 0),
        ];
        return Matrix.Create(live.Length, sums.Columns, (row, bin) =>
            Math.Log10(scale.ToDensity[bin] * sums[live[row], bin] / weights[live[row], bin])
        );
    }

    private static double Slope(Matrix logDensity, double[] frequencies)
    {
        var bins = frequencies.Index().Where(bin => bin.Item is >= SlopeFrom and <= SlopeTo).ToArray();
        if (logDensity.Rows == 0 || bins.Length < 2 || bins[^1].Item < LeastSlopeEnd)
        {
            return double.NaN;
        }

        double[] means = [.. bins.Select(bin => logDensity.Column(bin.Index).Average())];
        return Fit.Line([.. bins.Select(bin => Math.Log10(bin.Item))], means).B;
    }
}

/// <summary>Stretch x frequency: weighted power, and the weights of the entries that were not missing.</summary>
internal sealed record WeightedSums(Matrix Sums, Matrix Weights);

/// <summary>A block's part of each component's spectra.</summary>
/// <param name="Labels">For each component, the stretch of each of the block's frames.</param>
/// <param name="Counts">For each component, its stretches in all blocks.</param>
internal sealed record StretchSums(Matrix Loadings, int[][] Labels, int[] Counts, double Unit, bool IsMagnitude)
    : IBlockStep<WeightedSums[]>
{
    public WeightedSums[] Apply(Block block)
    {
        var shape = block.Tensor.Shape;
        WeightedSums[] totals =
        [
            .. Counts.Select(count => new WeightedSums(new(count, shape[2]), new(count, shape[2]))),
        ];
        var power = new Matrix(shape[1], shape[2]);
        var observed = new Matrix(shape[1], shape[2]);
        var used = Enumerable.Range(0, shape[0]).Where(frame => Labels.Any(own => own[frame] != ActiveStretches.None));
        foreach (var frame in used)
        {
            Read(block.Tensor, frame, power.Values, observed.Values);
            foreach (var (component, (sums, weights)) in totals.Index())
            {
                var stretch = Labels[component][frame];
                for (var channel = 0; channel < power.Rows && stretch != ActiveStretches.None; channel++)
                {
                    var loading = Loadings[channel, component];
                    Vectors.AddScaled<double>(power.Row(channel), loading * loading, sums.Row(stretch));
                    Vectors.AddScaled<double>(observed.Row(channel), loading * loading, weights.Row(stretch));
                }
            }
        }

        return totals;
    }

    private void Read(DenseTensor tensor, int frame, double[] power, double[] observed)
    {
        tensor.CopyTo(frame * power.Length, power);
        Array.Fill(observed, 1);
        for (var entry = 0; entry < power.Length && tensor.HasMissing; entry++)
        {
            if (double.IsNaN(power[entry]))
            {
                power[entry] = 0;
                observed[entry] = 0;
            }
        }

        Vectors.Scale<double>(power, 1 / Unit, power);
        if (IsMagnitude)
        {
            Vectors.MultiplyBy(power, power);
        }
    }
}
