using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Reports;

namespace Polyad.Analyses.Decode;

/// <summary>What a user should know about a decoding study's settings and fits.</summary>
internal static class DecodeWarnings
{
    /// <summary>
    /// With fewer independent frames, a baseline's spread is often far too small, which inflates the z-scores outside
    /// it.
    /// </summary>
    private const int LeastBaselineWindows = 4;

    /// <summary>All that is known before anything is fitted.</summary>
    /// <param name="tensors">None for a simulation.</param>
    public static IEnumerable<string> OfPlan(DecodeStudy study, SubjectTensor[] tensors, TrialFolds[] folds) =>
        new[]
        {
            tensors is [var first, ..] ? OfScale(study, first) : null,
            OfFilter(study),
            OfOutput(study),
            OfOverlap(folds),
        }
            .OfType<string>()
            .Concat(OfObstacles(folds));

    public static IEnumerable<string> OfFits(DecodeResult result) =>
        from decoded in result.Decoders
        from index in Enumerable.Range(0, decoded.Views.Length)
        let warning = OfComponent(decoded, index, result.Study.Model.MaxIterations)
        where warning is not null
        select $"{decoded.Subject.Name}: {warning}";

    private static string? OfScale(DecodeStudy study, SubjectTensor tensor)
    {
        if (study.Epochs is { Baseline: null, Standardize: false })
        {
            var loudest = study.IsWaveform()
                ? "the noisiest electrodes"
                : "the low frequencies and the noisiest electrodes";
            return $"Neither epochs.baseline nor epochs.standardize is set, so {loudest} outweigh the rest. "
                + "Set one, unless the trials are scaled already.";
        }

        if (study.IsWaveform() || study.Epochs.Baseline is not var (from, to))
        {
            return null;
        }

        var frame =
            study.Transform.Method == TransformMethod.Morlet
                ? (study.Transform.Fwhm ?? 2) / tensor.Frequencies[0]
                : tensor.Window;
        var needed = LeastBaselineWindows * frame;
        return Math.Round(to - from, 2) < Math.Round(needed, 2)
            ? $"epochs.baseline is too short to be unbiased: its {Words.Number(to - from)} s hold fewer than "
                + $"{Words.Number(LeastBaselineWindows)} independent frames of {Words.Number(frame)} s, so "
                + "the z-scores are "
                + $"inflated. Lengthen it to {Words.Number(needed)} s, or use epochs.standardize in its place."
            : null;
    }

    private static string? OfFilter(DecodeStudy study) =>
        study.IsWaveform() && study.Preprocess is { Bandpass: null, Highpass: null }
            ? "The waveform is not filtered, so drift and mains may hide the response. "
                + "Set preprocess.bandpass, such as [1, 30], unless the files are filtered already."
            : null;

    private static string? OfOutput(DecodeStudy study) =>
        study.Epochs.Every is not null && study.Transform.Output == TransformOutput.Power
            ? "Power spans orders of magnitude, so a few loud trials or people can decide the model. "
                + "Set transform.output = \"log\"."
            : null;

    private static string? OfOverlap(TrialFolds[] folds)
    {
        string[] names =
        [
            .. folds.Where(one => one.Overlap && one.Settings.Kind() != FoldKind.Runs).Select(one => one.Subject.Name),
        ];
        return names.Length == 0
            ? null
            : $"{Words.List(names)}: some trials overlap. Each split therefore tests consecutive trials, "
                + "and does not train on any that share samples with them.";
    }

    private static IEnumerable<string> OfObstacles(TrialFolds[] folds) =>
        from one in folds
        group one by Evidence.ObstacleOf(one) into alike
        where alike.Key is not null
        select $"{Words.List(alike.Select(one => one.Subject.Name))}: no verdict can be given, as "
            + DecodeFindings.Explain(alike.Key!.Value, alike.First());

    private static string? OfComponent(DecodedSubject decoded, int index, int maxIterations)
    {
        var found = decoded.Features.Components.ElementAtOrDefault(index);
        var name = $"component {Words.Number(index)}";
        var splits = decoded.Validation.Results;
        int[] zeroed =
        [
            .. splits.Select(split => split.Components.ElementAtOrDefault(index)?.ZeroedAxis).OfType<int>(),
        ];
        if ((found?.ZeroedAxis ?? zeroed.Cast<int?>().FirstOrDefault()) is { } axis)
        {
            var key = axis == 0 ? "model.electrode_sparsity" : "model.frequency_sparsity";
            var whole = found?.ZeroedAxis is null ? "" : " and in the fit of all trials";
            return $"the penalty {key} zeroed {name} in {Words.Number(zeroed.Length)} of "
                + $"{Words.Count(splits.Length, "split")}{whole}, where it adds nothing. Lower it: "
                + "it is a fraction of the penalty that leaves no entry.";
        }

        if (decoded.IsEmpty(index))
        {
            return $"{name} is zero, as the trials hold nothing more to fit. Lower model.rank, or check the data.";
        }

        return found?.Stop == StopReason.MaxIterations
            ? $"{name} had not converged after {Words.Count(maxIterations, "sweep")}. Raise model.max_iterations."
            : null;
    }
}
