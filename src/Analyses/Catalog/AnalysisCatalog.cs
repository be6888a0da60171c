using Polyad.Analyses.Framework;
using Polyad.Studies;

namespace Polyad.Analyses.Catalog;

/// <summary>The analyses that a study file can name.</summary>
internal static class AnalysisCatalog
{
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

    private static StudyKinds Kinds { get; } = new(All);

    public static IAnalysis Find(string name) => (IAnalysis)Kinds.Find(name);

    /// <inheritdoc cref="StudyDocument.Parse"/>
    public static StudyDocument Parse(string text, string fileName, IReadOnlyList<string> overrides) =>
        StudyDocument.Parse(text, fileName, overrides, Kinds);

    /// <inheritdoc cref="StudyKinds.AddUnlisted"/>
    public static void AddUnlisted(IAnalysis analysis) => Kinds.AddUnlisted(analysis);
}
