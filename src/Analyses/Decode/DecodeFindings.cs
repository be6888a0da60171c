using Polyad.Analyses.Results;
using Polyad.Numerics.Decoding;
using Polyad.Reports;

namespace Polyad.Analyses.Decode;

/// <summary>What a decoding study found, in words.</summary>
internal static class DecodeFindings
{
    public static IEnumerable<Finding> Of(DecodeResult result)
    {
        if (result.Decoders.Length > 1)
        {
            yield return OfAll(result);
        }

        foreach (var decoded in result.Decoders.Take(DecodeResult.MostSubjectsShown))
        {
            yield return OfDecoder(decoded, result);
        }

        if (
            result.Decoders.Any(decoded =>
                decoded.Verdict.Obstacle is null && AssumesRandomOrder(decoded.Validation.Folds)
            )
        )
        {
            yield return Finding.Note(
                "The test swaps whole recordings or blocks. If the conditions were recorded in a fixed order, anything "
                    + "that changes with time, such as fatigue or drying electrodes, would look the same."
            );
        }
    }

    /// <summary>Continues "as ...", and ends with the remedy.</summary>
    public static string Explain(Obstacle obstacle, TrialFolds folds)
    {
        var sorted = folds.Subject.IsFromRecordings
            ? ""
            : " If the array was only sorted by class, give its trials in the order of recording.";
        return obstacle switch
        {
            Obstacle.ConfoundedWithFile =>
                "class is confounded with file: any difference between the recordings would be decoded too. "
                    + "Use validation.folds = \"runs\" or \"blocks\" with files that mix the classes or "
                    + "with four files of each, "
                    + "or \"subjects\" with several people.",
            Obstacle.ConfoundedWithTime when folds.Settings.Kind() == FoldKind.Blocks =>
                "class is confounded with time: the blocks are too few, or too unevenly spread, to tell "
                    + "class from drift. "
                    + $"That takes about four blocks of each class, interleaved.{sorted}",
            Obstacle.ConfoundedWithTime =>
                "class is confounded with time: trials of a class lie together, so slow drift would be decoded too. "
                    + $"Use validation.folds = \"blocks\".{sorted}",
            Obstacle.TooFewPeople =>
                "there are too few people for any result to reach the level. That takes four in each group, "
                    + "or six with both conditions.",
            _ => "only permutations can test this design. "
                + $"Set validation.permutations to {Words.Number(Evidence.LeastPermutations)} or more.",
        };
    }

    private static bool AssumesRandomOrder(TrialFolds folds) =>
        folds.Scorer.Scoring == Scoring.WithinPeople
        || (folds.Settings.Kind() == FoldKind.Blocks && folds.Subject.Runs.Distinct().Count() > 1)
        || (
            folds.Settings.Kind() == FoldKind.Runs && LabelShuffles.AreUnmixed(folds.Subject.Labels, folds.Subject.Runs)
        );

    private static Finding OfAll(DecodeResult result)
    {
        var (together, each, _) = result.Evidence;
        var everyone = Words.Count(each.Length, "subject");
        if (together.Obstacle is { } obstacle)
        {
            var first = result.Decoders.First(decoded => decoded.Verdict.Obstacle == obstacle);
            return Make(together, $"No verdict on the {everyone}, as {Explain(obstacle, first.Validation.Folds)}");
        }

        var tested = each.Count(verdict => verdict.Obstacle is null);
        var scope =
            tested < each.Length
                ? $" The test leaves out {Words.Count(each.Length - tested, "subject")} without a verdict."
                : "";
        var figures =
            $"mean AUC {Words.Fixed(result.Means.Auc)}, balanced accuracy "
            + $"{Words.Percent(result.Means.BalancedAccuracy)}, "
            + Test(together, result.Evidence);
        var supported = Words.Number(each.Count(verdict => verdict.Supported == true));
        return Make(
            together,
            together.Supported == true
                ? $"Over {everyone}, held-out trials were classified better than chance ({figures}). "
                    + $"This holds for {supported} of them singly, after correction.{scope}"
                : $"Over {everyone}, there is no evidence that the classes can be told apart ({figures}).{scope}"
        );
    }

    private static Finding OfDecoder(DecodedSubject decoded, DecodeResult result)
    {
        var subject = decoded.Subject;
        var verdict = decoded.Verdict;
        var who =
            subject.Members.Length > 0
                ? $"Across {Words.Count(subject.Members.Length, "person", "people")}"
                : subject.Name;
        var classes = Words.List(subject.Classes);
        var scores = Scores(decoded.Validation);
        if (verdict.Obstacle is { } obstacle)
        {
            var state = verdict.Supported is null ? "not tested" : "not supported";
            return Make(
                verdict,
                $"{who}: decoding of {classes} is {state}, as {Explain(obstacle, decoded.Validation.Folds)} "
                    + $"The scores ({scores}) are therefore no evidence."
            );
        }

        var figures = $"{scores}; {(result.Decoders.Length > 1 ? "corrected " : "")}{Test(verdict, result.Evidence)}";
        if (verdict.Supported != true)
        {
            var advice = result.Evidence.ByPermutations
                ? ""
                : " Setting validation.permutations gives a more sensitive test.";
            return Make(
                verdict,
                $"{who}: there is no evidence that {classes} can be told apart ({figures}). "
                    + $"Guessing could do as well, so the components should not be interpreted.{advice}"
            );
        }

        var heldOut = subject.Members.Length > 0 ? "people who were held out" : "held-out trials";
        var peaks = decoded.IsEmpty(0)
            ? ""
            : $" The first component is strongest at {SubjectSection.Peaks(decoded, 0)}.";
        return Make(verdict, $"{who}: {classes} were told apart in {heldOut} ({figures}).{peaks}");
    }

    private static string Scores(SubjectValidation validation)
    {
        var (performance, statistic) = validation.Scores;
        var within =
            validation.Folds.Scorer.Scoring == Scoring.WithinPeople
                ? $", and {Words.Fixed(statistic)} within a person"
                : "";
        return $"balanced accuracy {Words.Percent(performance.BalancedAccuracy)}, "
            + $"where guessing gives {Words.Percent(1.0 / validation.Subject.Classes.Length)}; "
            + $"AUC {Words.Fixed(performance.Auc)}{within}";
    }

    private static string Test(Verdict verdict, Evidence evidence) =>
        $"p = {Words.Number(verdict.PValue!.Value, 2)} by {(evidence.ByPermutations ? "permutations" : "a rank test")}";

    private static Finding Make(Verdict verdict, string text) =>
        new(FindingKind.Decoding, text, verdict.Supported, verdict.PValue);
}
