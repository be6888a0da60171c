using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <summary>
/// Geyer et al. 2020: classifies each subject's trials from a few components, and shows what those components are.
/// </summary>
[Recorded("decode/scores", Revision = 2)]
internal sealed class DecodeAnalysis : Analysis<DecodeStudy, DecodeResult, DecodeSummary>
{
    public override string Name => "decode";

    public override string Purpose =>
        "Which electrodes, frequencies and times tell the conditions apart, and how well?";

    public override string Starter =>
        """
            [input]
            files = "data/{subject}/*.edf"

            [epochs]
            classes = { move = ["T1", "T2"], rest = ["T0"] }
            window = [0, 3.5]
            standardize = true

            [transform]
            band = [8, 30]
            window = 0.5
            step = 0.1
            output = "log"

            [model]
            priors = "equal"

            [validation]
            permutations = 99
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => DecodeDemo.Write(write);

    public override StudyPlan Plan(DecodeStudy study, IFileSource files)
    {
        var input = InputOf(study, files);
        Subject[] people = input is null
            ? [study.Simulate!.Describe(study.Seed)]
            : Targets.Label(study, input.Design, input.Tensors);
        var isPooled = study.FoldSettings().Kind() == FoldKind.Subjects;
        Subject[] subjects = isPooled ? [Pooling.Describe(people)] : people;
        var checkedSubjects = Array.ConvertAll(subjects, subject => Check(study, subject));
        var (folds, options) = checkedSubjects.MaxBy(one => one.Folds.Subject.Tensor.Entries());
        var largest = folds.Subject;
        var shape = largest.Tensor.Shape;
        var blocks = largest.Tensor.Cuts(Subject.BlockEntries).Length;
        var working = options.WorkingBytes(
            [shape[1], shape[0], .. shape[2..]],
            blocks,
            largest.Classes.Length,
            whole: true
        );
        var tuning = options.IsTunedByFolds()
            ? $", each tuned over {Words.Count(options.Grid.Combinations().Length, "candidate")} and "
                + $"{Words.Count(options.InnerFolds, "inner fold")}"
            : "";
        var permutations = folds.Settings.PermutationCount();
        var components = study.Model.HasRank() ? $" with {Words.Count(options.Rank, "component")}{tuning}" : "";
        string?[] tasks =
        [
            SettingType.Word(options.Method) + components,
            $"for {Words.Count(people.Length, "subject")}: {folds.Settings.Describe()}, then a fit of all trials",
            .. subjects.Take(5).Select(subject => $"{subject.Name}: {subject.DescribeClasses()}"),
            permutations > 0 ? $"the validation again for {Words.Count(permutations, "permutation")}" : null,
        ];
        SubjectTensor[] tensors = [.. people.Select(person => person.Tensor)];
        return new StudyPlan(
            PlannedTensor.Of(tensors),
            [.. tasks.OfType<string>()],
            working + PlannedTensor.Bytes([largest.Tensor], options.Precision),
            PlannedTensor.Bytes(isPooled ? [.. tensors, largest.Tensor] : tensors, options.Precision),
            [
                .. StudyPlan.WarningsOf(input, study.Preprocess),
                .. Targets.Warnings(study, input),
                .. DecodeWarnings.OfPlan(study, input?.Tensors ?? [], [.. checkedSubjects.Select(one => one.Folds)]),
            ]
        );
    }

    public override async Task<Outcome<DecodeResult>> RunAsync(DecodeStudy study, Job job)
    {
        var input = InputOf(study, job.Files);
        Subject[] subjects = input is null
            ? [await study.Simulate!.PrepareAsync(job, study.Seed, study.Model.Precision)]
            : Targets.Label(study, input.Design, await input.PrepareAsync(job));
        if (study.FoldSettings().Kind() == FoldKind.Subjects)
        {
            subjects = [await Pooling.PrepareAsync(job, subjects, study.Model.Precision)];
        }

        // Rejection by amplitude may have thinned a class since the plan was checked.
        var checkedSubjects = Array.ConvertAll(subjects, subject => Check(study, subject));
        var validations = await Task.WhenAll(
            checkedSubjects.Select(one => SubjectValidation.RunAsync(job, one.Folds, one.Options))
        );
        var means = MeanScores.Of(validations);
        return new(means.ForSweep(), () => DecodeResult.CompleteAsync(job, study, means, validations));
    }

    protected override DecodeSummary Summarize(DecodeResult result) => DecodeSummary.Of(result);

    protected override IEnumerable<Finding> Conclude(DecodeResult result) => DecodeFindings.Of(result);

    protected override void WriteFiles(DecodeResult result, IStore store, ResultWriter results) =>
        DecodeFiles.Write(result, store, results);

    protected override void WriteReport(DecodeResult result, Report report) => DecodeReport.Write(result, report);

    /// <summary>Null for a simulation.</summary>
    private static InputPlan? InputOf(DecodeStudy study, IFileSource files)
    {
        FoldCheck.Settings(study.Validation);
        Targets.Check(study);
        if (study.Epochs.Baseline is not null && !study.IsWaveform())
        {
            study.RefuseIfSet(
                "applies only where there is no epochs.baseline, which already gives z-scores",
                "epochs.standardize"
            );
        }

        if (study.Simulate is null)
        {
            return InputPlan.Make(Subject.RequestOf(study), files);
        }

        study.RefuseIfSet(
            "does not apply to [simulate], which makes finished trials",
            "input",
            "design",
            "clean",
            "preprocess",
            "transform",
            "epochs.events",
            "epochs.classes",
            "epochs.window",
            "epochs.every",
            "epochs.target",
            "epochs.baseline"
        );
        return null;
    }

    private static (TrialFolds Folds, DecoderOptions Options) Check(DecodeStudy study, Subject subject)
    {
        var options = DecodeModelSettings.OptionsOf(study, subject);
        var folds = new TrialFolds(subject, study.FoldSettings(), study.Seed);
        var fewest = FoldCheck.Trials(folds);
        return options.Rank < fewest
            ? (folds, options)
            : throw new InputException(
                $"model.rank = {Words.Number(options.Rank)} is not below the {Words.Count(fewest, "trial")} that "
                    + $"a split of {subject.Name} trains on. Lower it."
            );
    }
}
