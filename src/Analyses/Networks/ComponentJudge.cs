using System.Numerics.Tensors;
using Polyad.Analyses.Results;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Networks;
using Polyad.Numerics.Spectra;
using Polyad.Signals.Electrodes;
using Polyad.Signals.TimeFrequency;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Networks;

/// <summary>Tests one session's components for a spectral peak, and flags what makes them doubtful.</summary>
/// <param name="study">With its transform's defaults. A finished tensor has no method.</param>
/// <param name="comparisons">The components of all sessions.</param>
internal sealed class ComponentJudge(NetworksStudy study, SessionFit fit, int comparisons)
{
    /// <summary>
    /// This far apart, in widths at half height, a wavelet's powers of noise correlate by about 0.01.
    /// </summary>
    private const double WaveletReach = 1.3;

    private const double LowestMuscleHertz = 20;

    /// <summary>
    /// The brain's own power falls at least as 1/f in the beta and gamma bands, and muscle's hardly does.
    /// </summary>
    private const double SteepestMuscleSlope = -0.5;

    // As shares of a frequency.
    private const double MainsTolerance = 0.03;
    private const double MostTilt = 0.15;

    private static readonly double[] MainsHertz = [50, 60];

    private readonly bool isScalp = Scalp.Layout(fit.Tensor.Channels).Any(point => point is not null);

    private SubjectTensor Tensor => fit.Tensor;

    private TransformSettings Transform => study.Transform;

    public async Task<NetworkComponent[]> JudgeAsync(int session, Job job)
    {
        var evidence = Tensor.FrequenciesAreIndices
            ? Enumerable.Repeat(new SpectrumEvidence(Peak: null, double.NaN), fit.Rank)
            : await job.RunAsync(new JudgeSpectra(Tensor.Blocks, job.Store.Put(fit.Model), Scale()));
        return [.. evidence.Select((one, component) => Describe(new Member(session, component), one))];
    }

    private SpectralScale Scale()
    {
        var frequencies = Tensor.Frequencies;
        var isMorlet = Transform.Method == TransformMethod.Morlet;

        // A wavelet's bandwidth grows with its frequency.
        double[] toDensity = [.. Gains().Zip(frequencies, (gain, hertz) => 1 / (isMorlet ? gain * hertz : gain))];
        int[] lags = [.. frequencies.Select(hertz => Transform.Method is null ? 0 : LagAt(hertz))];
        return new SpectralScale(frequencies, toDensity, lags, Transform.Output == TransformOutput.Magnitude);

        int LagAt(double hertz)
        {
            var seconds = isMorlet ? WaveletReach * Transform.Fwhm!.Value / hertz : Tensor.Window;
            return (int)Math.Clamp(Math.Ceiling(seconds / Tensor.Step), 1, Tensor.Shape[2]);
        }
    }

    private NetworkComponent Describe(Member member, SpectrumEvidence evidence)
    {
        var (factors, weights) = fit.Model;
        var loadings = factors[0].Column(member.Component);
        var spectrum = factors[1].Column(member.Component);
        var weight = weights[member.Component];
        double[] course = [.. factors[2].Column(member.Component).Select(value => value * weight)];
        var component = new NetworkComponent(member, Tensor.Name)
        {
            Loadings = loadings,
            Spectrum = spectrum,
            Course = course,
            PeakFrequency = Tensor.Frequencies[TensorPrimitives.IndexOfMax<double>(spectrum)],
            Channels = [.. Concentration.Strongest(loadings).Select(channel => Tensor.Channels[channel].Name)],
            Share = Tensor.Norm() > 0 ? weight / Tensor.Norm() : 0,
            Envelope = Tensor.Times is null ? null : EnvelopeSpectrum.Of(course, Tensor.Times),
            Peak = evidence.Peak?.CorrectedFor(comparisons),
            IsScalp = isScalp,
        };
        return component with { Flags = [.. Flags(component, evidence)] };
    }

    private IEnumerable<ComponentFlag> Flags(NetworkComponent component, SpectrumEvidence evidence)
    {
        var isBurst = Concentration.IsBurst(component.Course);
        var hasPeak = component.Peak?.PValue <= Finding.Level;
        if (isBurst)
        {
            yield return ComponentFlag.Burst;
        }

        // On the scalp a source reaches several electrodes. Inside the skull it may reach only one.
        if (isScalp && Concentration.IsOneChannel(component.Loadings))
        {
            yield return ComponentFlag.OneChannel;
        }

        // A burst lies in too few stretches to fail the test by its spectrum.
        var isJudgedByTest = component.Peak is not null && !isBurst;
        if (isJudgedByTest ? !hasPeak : Concentration.HasNoPeak(component.Spectrum))
        {
            yield return ComponentFlag.NoPeak;
        }

        var isRhythm = hasPeak && !Concentration.IsBroad(Power(component.Spectrum), Tensor.Frequencies);
        if (!isRhythm && LooksLikeMuscle(component, evidence))
        {
            yield return ComponentFlag.Muscle;
        }

        if (hasPeak && study.Simulate is null && IsMains(component))
        {
            yield return ComponentFlag.Mains;
        }
    }

    private bool IsMains(NetworkComponent component)
    {
        // Flattening tilts a peak, so its place is taken from plain power.
        var plain = Power(component.Spectrum).Zip(Gains(), (power, gain) => power / gain);
        var hertz = Tensor
            .Frequencies.Zip(plain)
            .Where(bin => Math.Abs(bin.First - component.PeakFrequency) <= MostTilt * component.PeakFrequency)
            .MaxBy(bin => bin.Second)
            .First;
        return MainsHertz.Any(mains => Math.Abs(hertz / mains - 1) <= MainsTolerance);
    }

    private bool LooksLikeMuscle(NetworkComponent component, SpectrumEvidence evidence) =>
        isScalp
        && component.PeakFrequency >= LowestMuscleHertz
        && evidence.BetaGammaSlope > SteepestMuscleSlope
        && Concentration.IsFocal(component.Loadings);

    private double[] Gains() => Transform.Flatten.Gains(Tensor.Frequencies, Tensor.Background);

    private double[] Power(double[] spectrum) =>
        Transform.Output == TransformOutput.Magnitude ? [.. spectrum.Select(value => value * value)] : spectrum;
}
