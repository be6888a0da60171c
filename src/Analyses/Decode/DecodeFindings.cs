using Polyad.Analyses.Results;
using Polyad.Reports;

namespace Polyad.Analyses.Decode;

/// <summary>What a decoding study found, in words.</summary>
internal static class DecodeFindings
{
    public static IEnumerable<Finding> Of(DecodeResult result) =>
        [
            .. result.Subjects.Length > 1 ? [OfAll(result)] : Array.Empty<Finding>(),
            .. result.Subjects.Take(DecodeResult.MostSubjectsShown).Select(OfSubject),
        ];

    private static Finding OfAll(DecodeResult result)
    {
        double[] accuracies = [.. result.Validations.Select(one => one.Accuracy)];
        return new(
            FindingKind.Decoding,
            $"Held-out trials of {Words.Count(accuracies.Length, "subject")} were classified with a mean accuracy of "
                + $"{Words.Percent(result.Means.Accuracy)} "
                + $"(from {Words.Percent(accuracies.Min())} to {Words.Percent(accuracies.Max())}), "
                + $"where chance is {Words.Percent(result.Means.Chance)}.",
            PValue: result.Means.PValue
        );
    }

    private static Finding OfSubject(DecodedSubject decoded)
    {
        var validation = decoded.Validation;
        var subject = decoded.Subject;
        var test = double.IsNaN(validation.PValue) ? "" : $", p = {Words.Number(validation.PValue, 2)}";
        var text =
            $"{subject.Name}: {Words.List(subject.Classes)} were told apart in {Words.Percent(validation.Accuracy)} of "
            + $"held-out trials (chance {Words.Percent(validation.Chance)}{test}).";
        if (validation.CouldBeGuessing())
        {
            text += " Guessing could do as well, so the components should not be interpreted.";
        }
        else if (!decoded.IsEmpty(0))
        {
            text += $" The first component is strongest at {SubjectSection.Peaks(decoded, 0)}.";
        }

        return new(FindingKind.Decoding, text, PValue: ResultWriter.Finite(validation.PValue));
    }
}
