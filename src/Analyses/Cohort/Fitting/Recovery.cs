using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Fitting;

/// <param name="Name">Of a known component, or of a simulated subject.</param>
/// <param name="Component">The shared component that a known one was matched with.</param>
internal sealed record Recovered(string Name, double Congruence, int? Component = null);

/// <summary>How well the truth came back.</summary>
/// <param name="ResponseMap">The map of the planted component that follows the stimulus, if one does.</param>
internal sealed record Recovery(double Congruence, Recovered[] Parts, double[]? ResponseMap = null)
{
    public bool IsResponse(double[] map) => Correlation.Pearson(map, ResponseMap) >= CountShared.HighCorrelation;
}

/// <summary>Matches each subject's components one to one with the planted ones, on all three axes.</summary>
[Recorded("cohort/score-simulation")]
internal sealed record ScoreSimulation(Stored<CpSolution> Solution, SimulatedCohort Planted, string[] Names)
    : WorkerTask<Recovery>
{
    public override string Stage() => "Scoring against the truth";

    public override Recovery Run(WorkContext context)
    {
        var fitted = context.Store.Get(Solution).Factors;
        var (cohort, subjects) = Planted;
        var parts = Parallelism.Map(subjects.Length, index => new Recovered(
            Names[index],
            Congruence.Recovery(cohort.Factors(subjects[index]), [.. fitted[index][1..], fitted[index][0]]).Average()
        ));
        var isShared = cohort.Response != 0 && cohort.SharedMaps > 0;
        return new Recovery(
            parts.Average(part => part.Congruence),
            parts,
            isShared ? cohort.Factors(subjects[0])[0].Column(0) : null
        );
    }
}
