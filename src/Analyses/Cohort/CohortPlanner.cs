using Polyad.Analyses.Cohort.Contrasts;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Rhythms;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Analyses.Cohort.Wording;
using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort;

/// <summary>Checks a cohort study against its files' headers, and says what a run will do and need.</summary>
internal static class CohortPlanner
{
    private const int MostStarts = 100_000;

    /// <summary>
    /// Copies of a solution that are in memory while runs are compared, and in the store beside the fits.
    /// </summary>
    private const int SolutionsInMemory = 6;
    private const int SolutionsBesideFits = 4;

    public static StudyPlan Plan(CohortStudy study, IFileSource files)
    {
        study = EarlierStudy.Inherit(study, files);
        var data = CohortData.Plan(study, files);
        CheckMethod(study);
        var earlier = study.Model.From is { } folder ? EarlierFit.Read(folder, data, files) : null;
        var fitting =
            earlier is null && !study.FindsRhythms
                ? PlanPaper(study.For(data), data)
                : PlanRhythms(study, data, earlier);
        var stimulus = StimulusPlan.Make(study, data, files);
        var design = new CohortDesign(data);
        var contrasts = ContrastPlan.All(study, design, design.Has);
        if (contrasts.Length > 0 && fitting.Shared == 0)
        {
            throw new InputException("model.shared = 0 leaves no component for the contrasts. Raise it.");
        }

        if (study.Truth is { } truth)
        {
            KnownComponents.Read(truth, data, files);
        }

        // Tensors that are written out are in the store once more, and in the results folder.
        var tensorBytes = PlannedTensor.Bytes(data.Tensors, study.Model.Precision);
        var tensorCopies = study.Output.Tensors ? 3 : 1;
        var solutionBytes = ModelSize.SolutionBytes(Shapes(data), fitting.Ranks);
        string?[] tasks =
        [
            .. fitting.Tasks,
            stimulus is null ? null : $"tests against {Words.List(stimulus.Features)}",
            contrasts.Length == 0 ? null : Words.Count(contrasts.Length, "contrast"),
        ];
        return new StudyPlan(
            PlannedTensor.Of(data.Tensors),
            [.. tasks.OfType<string>()],
            tensorBytes + fitting.WorkingBytes + SolutionsInMemory * solutionBytes,
            tensorCopies * tensorBytes + (fitting.Solutions + SolutionsBesideFits) * solutionBytes,
            [
                .. StudyPlan.WarningsOf(data.Inputs, study.Preprocess),
                .. EarlierStudy.Warnings(study, data, files),
                .. earlier?.Warnings ?? [],
                .. stimulus?.Warnings ?? [],
                .. contrasts.SelectMany(DesignWords.Warnings),
            ]
        )
        {
            Design = study.HasDesign || design.HasConditions ? [.. DesignWords.Lines(design, contrasts)] : [],
        };
    }

    private static int[][] Shapes(CohortData data) =>
        [.. data.Subjects.Select(subject => new[] { subject.Frames, data.Channels.Length, data.FrequencyAxis.Length })];

    private static void CheckMethod(CohortStudy study)
    {
        if (study.Model.From is not null)
        {
            study.RefuseIfSet(
                "does not apply with model.from, whose factors are held fixed",
                [.. CohortModelSettings.FittingKeys.Select(key => "model." + key), "stability"]
            );
        }

        if (study.FindsRhythms)
        {
            study.RefuseIfSet(
                "applies only with model.method = \"fdc-ntd\", and not to the rhythms recipe",
                "model.shared",
                "model.scale",
                "stability",
                "transform.output",
                "transform.flatten"
            );
        }

        if (study.FindsRhythms || study.HasDesign || study.Model.From is not null)
        {
            study.RefuseIfSet(
                "does not apply where amplitudes are measured, which takes every entry",
                "input.missing",
                "input.mask"
            );
        }
    }

    private static FitPlan PlanRhythms(CohortStudy study, CohortData data, EarlierFit? earlier)
    {
        var model = study.Model;
        model.RefuseIdleMaxRank();

        if (model.Rank.Values.Length > 1)
        {
            throw new InputException(
                "model.rank must be one number for rhythms, which all subjects share. Give one, or \"auto\"."
            );
        }

        var rank = earlier?.Maps.Columns ?? model.Rank.Values.FirstOrDefault(model.MostRank());
        var starts =
            $"{Words.Count(model.StartCount(), "start")} at rank "
            + $"{(model.Rank.IsAuto() ? "up to " : "")}{Words.Number(rank)}";
        var canHalve = data.Subjects.Length >= SplitHalf.LeastSubjects;
        var halves = canHalve
            ? $"{Words.Count(RhythmRank.Splits, "split")} into halves for each rank that is tried, and for the "
                + "replication"
            : null;
        string?[] tasks = earlier is null
            ? [starts, halves]
            : [$"time courses of {Words.Count(rank, "fixed component")}"];
        var working = Shapes(data).Max(shape => FrameReading.WorkingBytes(shape, rank));
        return new FitPlan([.. data.Subjects.Select(_ => rank)], rank, tasks, working, Solutions: 1);
    }

    private static FitPlan PlanPaper(CohortStudy study, CohortData data)
    {
        var model = study.Model;
        var subjects = data.Subjects.Length;
        var runs = study.Stability?.Runs ?? 1;
        var starts = model.StartCount();
        if (starts * runs > MostStarts)
        {
            throw new InputException(
                $"stability.runs times model.starts is {Words.Count(starts * runs, "fit")}, and the limit "
                    + $"is {Words.Count(MostStarts, "fit")}. Lower either."
            );
        }

        var (ranks, shared) = ModelSize.Check(study, subjects);
        var splits = SplitHalf.Check(study, subjects, shared.OnEither() > 0);
        var separate = model.Shared.IsAuto() ? ModelSize.SeparateStarts : 0;
        var solutions = (runs + splits) * starts + separate;
        var repeats = runs > 1 ? $"{Words.Count(runs, "run")} of " : "";
        string?[] tasks =
        [
            model.Rank.IsAuto() ? $"R-D MDL for {Words.Count(subjects, "subject")}" : null,
            separate > 0 ? $"{Words.Count(separate, "start")} of each subject alone, to count what is shared" : null,
            $"{repeats}{Words.Count(starts, "start")} at rank "
                + $"{(model.Rank.IsAuto() ? "up to " : "")}{Words.Range(ranks)}",
            splits == 0 ? null : $"{Words.Count(splits, "split")} into halves",
        ];
        var working = CpSolver.WorkingBytes(Shapes(data), study.Problem(ranks, shared), solutions);
        return new FitPlan(ranks, shared.OnEither(), tasks, working, solutions);
    }

    /// <summary>A method's part of the plan. Where the data decide a size, it has the largest.</summary>
    private sealed record FitPlan(int[] Ranks, int Shared, string?[] Tasks, long WorkingBytes, int Solutions);
}
