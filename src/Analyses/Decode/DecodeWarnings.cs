using Polyad.Numerics;
using Polyad.Reports;

namespace Polyad.Analyses.Decode;

/// <summary>What a user should know about a decoding study's settings and fits.</summary>
internal static class DecodeWarnings
{
    public static IEnumerable<string> OfFits(DecodeResult result) =>
        from decoded in result.Subjects
        from index in Enumerable.Range(0, decoded.Views.Length)
        let warning = OfComponent(decoded, index, result.Study.Model.MaxIterations)
        where warning is not null
        select $"{decoded.Subject.Name}: {warning}";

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
