using Polyad.Analyses.Connectivity;
using Polyad.Analyses.Inputs;
using Polyad.Analyses.Studies;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Seizures;
using Polyad.Signals.Simulators;

namespace Polyad.Analyses.Seizures;

internal sealed record SeizuresStudy : Study
{
    [Setting("The seizures of one patient: recordings, or finished tensors of phase locking.")]
    public InputSettings Input { get; init; } = new();

    [Setting("What is done to the signals first.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("Takes a seizure around each onset. Without it, each recording is one seizure.")]
    public EpochSettings Epochs { get; init; } = new();

    [Setting("From signals to phase locking.")]
    public WindowedPhaseSettings Transform { get; init; } = new();

    [Setting("The reduction and the clusters.")]
    public SeizureModelSettings Model { get; init; } = new();

    [Setting("In place of input: the model of Frusque et al., scored against its true classes.")]
    public SeizureSimulation? Simulate { get; init; }

    public override Study AsCell(IReadOnlyCollection<string> sweptKeys) => !sweptKeys.Contains("model.method") ? this : this with
    {
        Model = Model with
        {
            Rank = Model.HasRank() ? Model.Rank : null,
            Sparsity = Model.IsSparse() ? Model.Sparsity : null,
            Starts = Model.HasStarts() ? Model.Starts : null,
            Tolerance = Model.Iterates() ? Model.Tolerance : null,
            MaxIterations = Model.Iterates() ? Model.MaxIterations : null,
            Accelerate = Model.Accelerate || !Model.IsNonnegative(),
        },
    };

    public override Study Resolved(IFileSource files)
    {
        var problem = Problem();
        return this with
        {
            Transform = Simulate is null && !SubjectInputs.Find(Request(), files).AreFinishedTensors ? RecordingTransform() : Transform,
            Model = Model with
            {
                Rank = Model.Rank ?? (Model.HasRank() && Simulate?.Oracle is null ? new([problem.Rank]) : null),
                Sparsity = Model.Sparsity ?? (Model.IsSparse() ? new([problem.EdgeSparsity, problem.TimeSparsity]) : null),
                Clusters = Clusters(),
                Starts = Model.HasStarts() ? Model.StartCount() : null,
                Tolerance = Model.Iterates() ? problem.Tolerance : null,
                MaxIterations = Model.Iterates() ? problem.MaxIterations : null,
            },
        };
    }

    public InputRequest Request() => new(Input, Preprocess) { Epochs = Epochs == new EpochSettings() ? null : Epochs };

    public WindowedPhaseSettings RecordingTransform() =>
        (WindowedPhaseSettings)Transform.WithDefaults(null, Preprocess) with { Step = Transform.Step ?? 1 };

    public int Clusters() => Model.Clusters ?? (Simulate is null ? 5 : 4);

    /// <summary>With the paper's values where the study gives none. An "auto" setting has its default here.</summary>
    public ReductionProblem Problem()
    {
        double[] sparsity = !Model.IsSparse() ? [0, 0]
            : Model.Sparsity?.Values is [_, _] given ? given
            : Simulate is null || Model.Sparsity is not null ? [1, 1]
            : [0.1, Model.Method == ReductionMethod.Hossvd ? 4 : 1];
        var (tolerance, iterations) = Model.Method switch
        {
            ReductionMethod.Hossvd or ReductionMethod.Mhooi => (1e-3, 30),
            ReductionMethod.Nmf => (1e-4, 1000),
            _ => (1e-6, 1000),
        };
        var rank = Model.Rank?.Values is [var value] ? value : Model.HasRank() ? 4 : 0;
        return new ReductionProblem(Model.Method, rank, sparsity[0], sparsity[1], Model.Tolerance ?? tolerance, Model.MaxIterations ?? iterations)
        {
            Accelerate = Model.Accelerate,
        };
    }
}

internal sealed record SeizureModelSettings
{
    [Setting("How each edge is reduced to a few numbers before clustering.")]
    public ReductionMethod Method { get; init; }

    [Setting("The number of components, or \"auto\" to choose it by leaving one seizure out. By default 4.", Min = 1, Example = "4")]
    public AutoOr<int>? Rank { get; init; }

    [Setting("For hossvd and ssvd: [γ1, γ2] on edges and times, or \"auto\". By default [1, 1], and in a simulation the paper's values for it.",
        Min = 0, Example = "[1, 1]")]
    public AutoOr<double>? Sparsity { get; init; }

    [Setting("The groups of edges, the background included. By default 5, and 4 in a simulation.", Min = 2, Max = 100, Example = "5")]
    public int? Clusters { get; init; }

    [Setting("For hossvd, ssvd, nncp and nmf: the best of this many starts is kept. By default 16 for hossvd, and otherwise 1.", Min = 1,
        Max = 10_000, Example = "16")]
    public int? Starts { get; init; }

    [Setting("When to stop. For hossvd and mhooi the weights' turn in degrees, 0.001 by default; otherwise a relative change, 1e-6 (1e-4 for nmf).",
        Min = 0, Example = "0.001")]
    public double? Tolerance { get; init; }

    [Setting("By default 30 rounds for hossvd and mhooi, and 1000 sweeps for ssvd, nncp and nmf.", Min = 1, Example = "30")]
    public int? MaxIterations { get; init; }

    [Setting("How tensors are stored and multiplied.")]
    public Precision Precision { get; init; }

    [Setting("For nncp and nmf: extrapolate between sweeps, which usually needs far fewer of them.")]
    public bool Accelerate { get; init; } = true;

    public bool HasRank() => Method is not (ReductionMethod.Mean or ReductionMethod.Direct);

    public bool IsSparse() => Method is ReductionMethod.Hossvd or ReductionMethod.Ssvd;

    public bool IsNonnegative() => Method is ReductionMethod.Nncp or ReductionMethod.Nmf;

    public bool HasStarts() => IsSparse() || IsNonnegative();

    public bool Iterates() => HasStarts() || Method is ReductionMethod.Mhooi;

    public bool Chooses() => Rank?.IsAuto() == true || Sparsity?.IsAuto() == true;

    public int StartCount() => Starts ?? (Method == ReductionMethod.Hossvd ? 16 : 1);

    public string MethodName() => Method switch
    {
        ReductionMethod.Hossvd => "HOsSVD",
        ReductionMethod.Mhooi => "mHOOI",
        ReductionMethod.Ssvd => "the sparse SVD",
        ReductionMethod.Svd => "the SVD",
        ReductionMethod.Nncp => "nonnegative CP",
        ReductionMethod.Nmf => "NMF",
        ReductionMethod.Mean => "the seizures' mean",
        _ => "no reduction",
    };
}

internal sealed record SeizureSimulation
{
    [Setting("The simulator.", Choices = ["seizures"])]
    public string Model { get; init; } = "seizures";

    [Setting("Which of the authors' noise configurations gives the defaults of the next four keys.", Min = 1, Max = 14)]
    public int Configuration { get; init; } = 1;

    [Setting("α: whether each seizure's stages have their own lengths.", Example = "true")]
    public bool? RandomDuration { get; init; }

    [Setting("β: the chance that an edge is replaced by another in one seizure.", Min = 0, Max = 1, Example = "0.2")]
    public double? ActivationError { get; init; }

    [Setting("σ: the standard deviation of the noise on every entry.", Min = 0, Max = 1e6, Example = "1.5")]
    public double? Noise { get; init; }

    [Setting("δ: the range of each edge's shift in time, as a fraction of the seizure.", Min = 0, Max = 1, Example = "0.3")]
    public double? Jitter { get; init; }

    [Setting("The number of seizures.", Min = 1, Max = 200)]
    public int Seizures { get; init; } = 4;

    [Setting("Try ranks 1 to this and keep the one nearest the truth, as the authors' table does. For mean and direct, try k-means this often.",
        Min = 1, Max = 16, Example = "4")]
    public int? Oracle { get; init; }

    public SeizureModel ToModel()
    {
        var preset = SeizureModel.Configurations[Configuration - 1];
        return new(
            RandomDuration ?? preset.RandomDuration, ActivationError ?? preset.ActivationError, Noise ?? preset.Noise, Jitter ?? preset.Jitter);
    }
}
