using System.Globalization;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Tests;

internal enum ToyMethod
{
    Plain,
    RhoPls,
    Refuse,
    Crash,
    FullDisk,
    Cancel,
    Damage,
}

internal sealed record ToyStudy : Study
{
    [Setting("The files.")]
    public ToyInput Input { get; init; } = new();

    [Setting("Made-up data.")]
    public ToySimulation? Simulate { get; init; }

    [Setting("The model.")]
    public ToyModel Model { get; init; } = new() { Starts = 3 };
}

internal sealed record ToyInput
{
    [Setting("Files that each hold one number.", IsPath = true)]
    public string[] Files { get; init; } = [];

    [Setting("Names of the subjects.")]
    public string[] Names { get; init; } = ["only"];

    [Setting("Labels by class.")]
    public OrderedDictionary<string, string[]>? Classes { get; init; }

    [Setting("Whether the tensor claims to be too large for one worker.")]
    public bool Large { get; init; }
}

internal sealed record ToySimulation
{
    [Setting("Added to the seed to make the data.")]
    public double Level { get; init; }
}

internal sealed record ToyModel
{
    [Setting("How to fit.")]
    public ToyMethod Method { get; init; }

    [Setting("The number of components.", Required = true, Min = 1, Example = "4")]
    public int Rank { get; init; }

    [Setting("How many are shared.", Min = 0)]
    public AutoOr<int> Shared { get; init; } = new([]);

    [Setting("Tries.", Min = 1)]
    public int Starts { get; init; } = 1;

    [Setting("The most sweeps.", Min = 1)]
    public int? MaxIterations { get; init; }

    [Setting("Weights.", Above = 0, Max = 100)]
    public double[] Weights { get; init; } = [0.5];

    [Setting("A band.", Example = "[4, 13]")]
    public Interval? Band { get; init; }

    [Setting("When to stop.", Min = 0)]
    public double Tolerance { get; init; } = 1e-6;
}

/// <summary>
/// An analysis with every kind of setting, whose score can be worked out by hand: the data's number, plus rank / 1000.
/// </summary>
[Recorded("toy/scores")]
internal sealed class ToyAnalysis : Analysis<ToyStudy, ToyResult, object>
{
    static ToyAnalysis() => AnalysisCatalog.AddUnlisted(new ToyAnalysis());

    /// <summary>Receives the stage of each task that runs within the test that sets it.</summary>
    public static AsyncLocal<Action<string>> OnTask { get; } = new();

    public override string Name => "toy";

    public override string Purpose => "Adds two numbers.";

    public override string Starter => "model.rank = 4\n[simulate]";

    public static string Text(string keys) => "analysis = \"toy\"\n" + keys;

    public static StudyDocument Parse(string keys, params string[] overrides) =>
        AnalysisCatalog.Parse(Text(keys), "study.toml", overrides);

    public override StudyPlan Plan(ToyStudy study, IFileSource files)
    {
        if (study.Model.Shared.Values.Any(shared => shared > study.Model.Rank))
        {
            throw new InputException("model.shared is above the rank. Lower it.");
        }

        Array.ForEach(study.Input.Files, path => files.Open(path).Dispose());
        return new StudyPlan(
            [new("only", 1, ["time"], [study.Input.Large ? 1 << 30 : 1])],
            ["one sum"],
            1000,
            1000,
            ["A toy."]
        );
    }

    public override async Task<Outcome<ToyResult>> RunAsync(ToyStudy study, Job job)
    {
        var data = await job.RunAsync(
            new ToyData(
                job.Files.Pin(study.Input.Files),
                study.Simulate is null ? 0 : study.Simulate.Level + study.Seed
            )
        );
        var fit = await job.RunAsync(new ToyFit(data, study.Model.Rank, study.Model.Method));
        return new(
            new() { ["fit"] = fit, ["acp"] = study.Model.Method == ToyMethod.RhoPls ? double.NaN : 1 },
            new ToyResult(study, fit)
        );
    }

    public override string WriteDemo(Action<string, Action<Stream>> write) => Text(Starter);

    protected override object Summarize(ToyResult result) =>
        new
        {
            result.Fit,
            result.Study.Model.Method,
            WorstCase = double.NaN,
            Subjects = result.Study.Input.Names.Select(name => new { Name = name }),
        };

    protected override IEnumerable<Finding> Conclude(ToyResult result) =>
        [Finding.Note($"It has {string.Join(" and ", result.Study.Input.Names)}.")];

    protected override void WriteReport(ToyResult result, Report report) => report.Warnings.Add("A toy.");

    protected override void WriteFiles(ToyResult result, IStore store, ResultWriter results)
    {
        var (study, fit) = result;
        foreach (var (index, name) in study.Input.Names.Index())
        {
            results.Factor(name, "channel", new Matrix(2, 3, [index, 1, 2, 3, 4, 5]));
            results.Tensor(name, stream => NpyWriter.Write(stream, [1], [fit]));
        }

        results.Array("maps", [2, 1, 3], [0, 1, 2, 3, 4, 5]);
        results.Axis("channel", ["Cz", "µ"]);
        results.Table("subjects", ["subject"], study.Input.Names.Select(name => new object?[] { name }));
    }
}

[Recorded("toy/data")]
internal sealed record ToyData(InputFile[] Files, double Level) : WorkerTask<TensorRef>
{
    public override string Stage() => "data";

    public override TensorRef Run(WorkContext context)
    {
        ToyAnalysis.OnTask.Value?.Invoke(Stage());
        var sum =
            Level
            + Files.Sum(file =>
                double.Parse(TextFile.Read(context.Open(Files), file.Path), CultureInfo.InvariantCulture)
            );
        return context.Store.PutTensor(DenseTensor.FromValues([sum], [1], Precision.Double));
    }
}

[Recorded("toy/fit")]
internal sealed record ToyFit(TensorRef Data, int Rank, ToyMethod Method) : WorkerTask<double>
{
    public override string Stage() => "fit";

    public override bool IsFit() => true;

    public override double Run(WorkContext context)
    {
        ToyAnalysis.OnTask.Value?.Invoke(Stage());
        return Method switch
        {
            ToyMethod.Refuse => throw new InputException("The data are flat."),
            ToyMethod.Crash => throw new InvalidOperationException("A bug."),
            ToyMethod.FullDisk => throw new IOException("No space left."),
            ToyMethod.Cancel => throw new OperationCanceledException(),
            ToyMethod.Damage => throw new StoreDamagedException(Data.Key),
            _ => context.Store.GetTensor(Data).ToArray()[0] + Rank / 1000.0,
        };
    }
}

internal sealed record ToyResult(ToyStudy Study, double Fit);
