using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Framework;

/// <summary>One kind of study: its settings, its checks and its workflow.</summary>
internal interface IAnalysis : IStudyKind
{
    /// <summary>The record whose properties are this analysis's fields of summary.json.</summary>
    Type SummaryType { get; }

    /// <summary>
    /// Checks the settings and the files' headers without long work. It must open every file that the run will read,
    /// since the files that it opens are the ones sent to the silo.
    /// </summary>
    StudyPlan Plan(Study study, IFileSource files);

    /// <summary>Runs a cell of a sweep, which keeps only its scores.</summary>
    Task<OrderedDictionary<string, double>> ScoreAsync(Study study, Job job);

    /// <summary>Runs a study for its findings alone, as the calibration does many thousand times.</summary>
    Task<Finding[]> ConcludeAsync(Study study, Job job);

    /// <summary>Runs a study in full, and writes the views of its result.</summary>
    Task RunAsync(Study study, Job job, ResultWriter results);

    /// <summary>Simulates recordings, hands each file to <paramref name="write"/>, and returns the text of their study.</summary>
    string WriteDemo(Action<string, Action<Stream>> write);
}

/// <summary>
/// An analysis computes one typed result, which holds every number. The summary, the findings, the files and the report
/// are views of it, and compute nothing. Its <see cref="RecordedAttribute"/> covers the scores that sweeps keep.
/// </summary>
internal abstract class Analysis<TStudy, TResult, TSummary> : IAnalysis
    where TStudy : Study, new()
    where TSummary : class
{
    public abstract string Name { get; }

    public abstract string Purpose { get; }

    public abstract string Starter { get; }

    public Type StudyType => typeof(TStudy);

    public Type SummaryType => typeof(TSummary);

    public abstract StudyPlan Plan(TStudy study, IFileSource files);

    public abstract Task<Outcome<TResult>> RunAsync(TStudy study, Job job);

    public abstract string WriteDemo(Action<string, Action<Stream>> write);

    StudyPlan IAnalysis.Plan(Study study, IFileSource files) => Plan((TStudy)study, files);

    async Task<OrderedDictionary<string, double>> IAnalysis.ScoreAsync(Study study, Job job) =>
        (await RunAsync((TStudy)study, job)).Scores;

    async Task<Finding[]> IAnalysis.ConcludeAsync(Study study, Job job)
    {
        var outcome = await RunAsync((TStudy)study, job);
        return [.. Conclude(await outcome.CompleteAsync())];
    }

    async Task IAnalysis.RunAsync(Study study, Job job, ResultWriter results)
    {
        var outcome = await RunAsync((TStudy)study, job);
        var result = await outcome.CompleteAsync();
        results.Summarize(Summarize(result));
        results.Conclude(Conclude(result));
        WriteFiles(result, job.Store, results);
        WriteReport(result, results.Report);
    }

    protected abstract TSummary Summarize(TResult result);

    /// <summary>What was found, in the order in which the report and the terminal say it.</summary>
    protected abstract IEnumerable<Finding> Conclude(TResult result);

    /// <summary>Factors, arrays and named tables.</summary>
    protected abstract void WriteFiles(TResult result, IStore store, ResultWriter results);

    /// <summary>Headline numbers, warnings, sections and the methods paragraph.</summary>
    protected abstract void WriteReport(TResult result, Report report);
}

/// <summary>A finished analysis.</summary>
/// <param name="Scores">The headline numbers, such as <c>fit</c>, in the order of a sweep's columns.</param>
/// <param name="CompleteAsync">Gives the result, running any work that a sweep's cell can do without.</param>
internal sealed record Outcome<TResult>(OrderedDictionary<string, double> Scores, Func<Task<TResult>> CompleteAsync)
{
    public Outcome(OrderedDictionary<string, double> scores, TResult result)
        : this(scores, () => Task.FromResult(result)) { }
}

internal static class StudyAnalysis
{
    extension(StudyDocument document)
    {
        public IAnalysis Analysis => (IAnalysis)document.Kind;
    }
}
