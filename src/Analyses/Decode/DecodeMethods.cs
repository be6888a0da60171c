using Polyad.Numerics.Decoding;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Decode;

/// <summary>The methods paragraph of a decoding study.</summary>
internal static class DecodeMethods
{
    public static string Of(DecodeResult result)
    {
        var validation = result.Decoders[0].Validation;
        var options = validation.Options;
        var scaled = result.Study.IsWaveform() ? "electrode" : "electrode and frequency";
        return Words.Paragraph(
            validation.Subject.Tensor.Method,
            options.Standardize ? $"Each {scaled} was z-scored by the training trials." : null,
            Model(options),
            options.EqualPriors ? "All classes were given equal weight." : null,
            options.Method is DecodeMethod.RhoPls or DecodeMethod.RhoPca ? Penalties(options) : null,
            $"Performance was estimated by {validation.Folds.Settings.Describe()}.",
            result.Decoders.Any(one => one.Validation.Splits.Any(split => split.Withheld.Length > 0))
                ? "Each split tested consecutive trials, and left those that overlapped them out of its training."
                : null,
            validation.Folds.Scorer.Scoring == Scoring.EachPersonOnce
                ? "Each person was classified by the mean of their trials' values."
                : null,
            result.Evidence.Together.Obstacle is null ? Test(result) : null
        );
    }

    private static string Model(DecoderOptions options) =>
        options.Method switch
        {
            DecodeMethod.Svm => "The flattened trials were classified by a linear support vector machine with C = "
                + $"{Words.Number(options.Cost)}.",
            DecodeMethod.Lda =>
                "The flattened trials were classified by linear discriminant analysis with Ledoit-Wolf shrinkage.",
            _ => $"Each trial was reduced to the scores of {Words.Count(options.Rank, "component")} by "
                + $"{SettingType.Word(options.Method)} (Geyer et al. 2020), and classified by linear "
                + "discriminant analysis.",
        };

    private static string Test(DecodeResult result)
    {
        var validation = result.Decoders.First(decoded => decoded.Verdict.Obstacle is null).Validation;
        var family = result.Evidence.ByPermutations ? "a step-down maximum statistic" : "Holm's method";
        var correction =
            result.Decoders.Length > 1
                ? $" The subjects were tested together, and then singly with correction by {family}."
                : "";
        if (!result.Evidence.ByPermutations)
        {
            return "The AUC was tested by the mean over splits of a rank-sum z-score, stratified by run, "
                + $"which was referred to the standard normal distribution.{correction}";
        }

        var raised =
            validation.Folds.Settings.Kind() == FoldKind.Blocks
                ? " Where their mean AUC was below 0.5, they were raised to it."
                : "";
        return $"The AUC was compared with that of {Words.Count(validation.Shuffled.Length, "permutation")} of "
            + $"{Permuted(validation.Folds)}, for each of which everything was fitted again.{raised}{correction}";
    }

    private static string Permuted(TrialFolds folds)
    {
        var runsAreUnmixed = LabelShuffles.AreUnmixed(folds.Subject.Labels, folds.Subject.Runs);
        return folds.Scorer.Scoring switch
        {
            Scoring.EachPersonOnce => "the labels between people",
            Scoring.WithinPeople when runsAreUnmixed => "the labels between each person's recordings",
            _ when runsAreUnmixed => "the labels between recordings",
            Scoring.BySplit => "the labels within each recording",
            _ => "the blocks within each recording",
        };
    }

    private static string Penalties(DecoderOptions options)
    {
        var grid = options.Grid;
        var criterion = options.IsTunedByFolds()
            ? $"cross-validation over up to {Words.Count(options.InnerFolds, "fold")}"
            : "the Bayesian information criterion";
        var choice =
            grid.Combinations().Length == 1
                ? "fixed"
                : $"chosen for each component within each training set, by {criterion}";
        return $"Electrode sparsity ({List(grid.ElectrodeSparsity)}), frequency sparsity "
            + $"({List(grid.FrequencySparsity)}), "
            + $"frequency smoothness ({List(grid.FrequencySmoothness)}) and "
            + $"time smoothness ({List(grid.TimeSmoothness)}) were {choice}.";

        static string List(double[] values) => string.Join(", ", values.Select(value => Words.Number(value)));
    }
}
