namespace Polyad.Inputs.Design;

/// <summary>What is known of a subject and its runs. It enters no task that reads or fits signals.</summary>
/// <param name="Values">By column of the participants table; empty text where the subject has none.</param>
/// <param name="RunConditions">For each run, its condition's name; null where its path gives none.</param>
internal sealed record SubjectFacts(IReadOnlyDictionary<string, string> Values, string?[] RunConditions)
{
    public static SubjectFacts None { get; } = new(new Dictionary<string, string>(), []);
}
