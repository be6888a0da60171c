using Polyad.Analyses.Results;
using Polyad.Analyses.Studies;
using Polyad.Analyses.Workflows;
using Polyad.Formats.Sources;

namespace Polyad.Analyses;

/// <summary>One kind of study: its settings, its checks and its workflow.</summary>
internal interface IAnalysis
{
    /// <summary>The value of <c>analysis</c> in a study file.</summary>
    string Name { get; }

    /// <summary>The question that it answers, in one line.</summary>
    string Purpose { get; }

    /// <summary>
    /// The few keys, in TOML, that a new study starts with. The template shows every other key as a comment.
    /// </summary>
    string Starter { get; }

    Type StudyType { get; }

    /// <summary>
    /// Checks the settings and the files' headers without long work. It must open every file that the run will read,
    /// since the files that it opens are the ones sent to the silo.
    /// </summary>
    StudyPlan Plan(Study study, IFileSource files);

    Task<Outcome> RunAsync(Study study, Job job);

    /// <summary>
    /// Simulates recordings, hands each file to <paramref name="write"/>, and returns the text of their study.
    /// </summary>
    string WriteDemo(Action<string, Action<Stream>> write);
}

internal abstract class Analysis<TStudy> : IAnalysis
    where TStudy : Study, new()
{
    public abstract string Name { get; }

    public abstract string Purpose { get; }

    public abstract string Starter { get; }

    public Type StudyType => typeof(TStudy);

    public abstract StudyPlan Plan(TStudy study, IFileSource files);

    public abstract Task<Outcome> RunAsync(TStudy study, Job job);

    public abstract string WriteDemo(Action<string, Action<Stream>> write);

    StudyPlan IAnalysis.Plan(Study study, IFileSource files) => Plan((TStudy)study, files);

    Task<Outcome> IAnalysis.RunAsync(Study study, Job job) => RunAsync((TStudy)study, job);
}

/// <summary>A finished analysis.</summary>
/// <param name="Scores">
/// The headline numbers, such as <c>fit</c>, in the order of a sweep's columns. A cell keeps nothing else.
/// </param>
/// <param name="WriteAsync">Writes the results and the report, running any work that only they need.</param>
internal sealed record Outcome(OrderedDictionary<string, double> Scores, Func<ResultWriter, Task> WriteAsync);
