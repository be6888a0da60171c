using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Studies;

namespace Polyad.Analyses.Networks;

internal sealed record NetworksStudy : Study
{
    [Setting("The recordings or arrays, one session for each name.")]
    public InputSettings? Input { get; init; }

    [Setting("The simulated SEEG of Li et al. 2019, in place of [input]. The result is scored against its networks.")]
    public NetworkSimulationSettings? Simulate { get; init; }

    [Setting(CleanSettings.Purpose)]
    public CleanSettings? Clean { get; init; }

    [Setting("What is done to the recordings first. Nothing is, unless it is set.")]
    public PreprocessSettings Preprocess { get; init; } = new();

    [Setting("How a recording becomes a channel x frequency x time tensor.")]
    public TransformSettings Transform { get; init; } = new();

    [Setting("The nonnegative decomposition of each session.")]
    public NetworksModelSettings Model { get; init; } = new();

    /// <summary>As set; by default as many as were simulated, or else "auto", for core consistency to choose.</summary>
    public AutoOr<int> Rank() => Model.Rank ?? new(Simulate is null ? [] : [Simulate.Networks]);

    /// <summary>For each of these sessions; null for "auto".</summary>
    /// <param name="inputs">Null for a simulation.</param>
    public int[]? Ranks(InputPlan? inputs, IEnumerable<SubjectTensor> sessions)
    {
        string[] names = [.. sessions.Select(session => session.Name)];
        return Rank().IsAuto()
            ? null
            : PerSubject.Kept("model.rank", Rank().Values, inputs?.AllNames ?? names, names, "session");
    }

    public void Check()
    {
        if (Input is null && Simulate is null)
        {
            throw new InputException("input.files is missing. Name the recordings under [input], or use [simulate].");
        }

        if (Input is not null && Simulate is not null)
        {
            throw new InputException("simulate takes the place of input, and the study has both. Remove one of them.");
        }

        if (!Rank().IsAuto())
        {
            this.RefuseIfSet("applies only when model.rank = \"auto\"", "model.max_rank");
        }

        if (Simulate is not null)
        {
            this.RefuseIfSet("does not apply to simulated sessions", "clean");
            Refusal.IfSet("preprocess", Preprocess, "does not apply to simulated sessions");
        }
    }

    public override Study Resolved(IFileSource files) =>
        this with
        {
            Transform = Simulate is null
                ? InputPlan.Make(Request(), files).Transform
                : Transform.WithDefaults(Request().DefaultMethod, Simulate.Rate),
            Model = Model with { Rank = Rank() },
        };

    /// <summary>Null for a simulation.</summary>
    public InputPlan? PlanInputs(IFileSource files) => Simulate is null ? InputPlan.Make(Request(), files) : null;

    public TensorRequest Request() =>
        new(Input ?? new(), Preprocess, Transform)
        {
            DefaultMethod = TransformMethod.Morlet,
            Clean = Clean,
            Precision = Model.Precision,
            BlockEntries = TensorRequest.StretchEntries,
            Nonnegative = true,
            AllowMissing = true,
        };

    public override Study AsCell(IReadOnlyCollection<string> sweptKeys)
    {
        var fixesRank = sweptKeys.Contains("model.rank") && !Rank().IsAuto();
        return this with { Model = fixesRank ? MethodKeys.Drop(Model, ["max_rank"]) : Model };
    }
}
