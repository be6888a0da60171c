using System.Collections.Concurrent;
using Polyad.Analyses.Studies;
using Polyad.Numerics;

namespace Polyad.Analyses;

/// <summary>The analyses that a study file can name.</summary>
internal static class AnalysisCatalog
{
    private static readonly ConcurrentDictionary<string, IAnalysis> Unlisted = new();

    public static IReadOnlyList<IAnalysis> All { get; } =
    [
        // Parts of a cohort's rhythms that subjects share.
        new Cohort.CohortAnalysis(),
        // Networks of one long recording.
        new Networks.NetworksAnalysis(),
        // Trials and their classes.
        new Decode.DecodeAnalysis(),
        // Connectivity during seizures.
        new Seizures.SeizuresAnalysis(),
        // Connectivity states of a task.
        new States.StatesAnalysis(),
        // Any tensor.
        new Decompose.DecomposeAnalysis(),
    ];

    public static IAnalysis Find(string name)
    {
        string[] names = [.. All.Select(analysis => analysis.Name)];
        return All.FirstOrDefault(analysis => Spelling.Same(analysis.Name, name))
            ?? Unlisted.GetValueOrDefault(name)
            ?? throw new InputException(
                $"analysis = {StudyValue.Quote(name)} is not known.{Spelling.Suggest(name, names)} "
                    + $"Choose one of: {string.Join(", ", names)}."
            );
    }

    /// <summary>Lets this process find an analysis that is not offered to users, such as a test's.</summary>
    public static void AddUnlisted(IAnalysis analysis) => Unlisted[analysis.Name] = analysis;
}
