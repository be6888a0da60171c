using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Studies;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses;

/// <summary>An analysis that writes its results as it computes them.</summary>
internal abstract class Analysis<TStudy> : IAnalysis
    where TStudy : Study, new()
{
    public abstract string Name { get; }

    public abstract string Purpose { get; }

    public abstract string Starter { get; }

    public Type StudyType => typeof(TStudy);

    public Type SummaryType => typeof(object);

    public abstract StudyPlan Plan(TStudy study, IFileSource files);

    public abstract Task<Outcome> RunAsync(TStudy study, Job job);

    public abstract string WriteDemo(Action<string, Action<Stream>> write);

    StudyPlan IAnalysis.Plan(Study study, IFileSource files) => Plan((TStudy)study, files);

    async Task<OrderedDictionary<string, double>> IAnalysis.ScoreAsync(Study study, Job job) =>
        (await RunAsync((TStudy)study, job)).Scores;

    Task<Finding[]> IAnalysis.ConcludeAsync(Study study, Job job) => throw new NotSupportedException();

    async Task IAnalysis.RunAsync(Study study, Job job, ResultWriter results) =>
        await (await RunAsync((TStudy)study, job)).WriteAsync(results);
}

internal sealed record Outcome(OrderedDictionary<string, double> Scores, Func<ResultWriter, Task> WriteAsync);

internal static class UntypedResults
{
    public static void Finding(this ResultWriter results, string sentence) =>
        results.Conclude([Results.Finding.Note(sentence)]);

    public static void Section(this ResultWriter results, Reports.Section section) =>
        results.Report.Sections.Add(section);

    public static void Methods(this ResultWriter results, string paragraph, params string[] references) =>
        results.Report.Describe(paragraph, references);
}
