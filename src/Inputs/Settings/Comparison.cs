namespace Polyad.Inputs.Settings;

/// <summary>What an analysis compares, so that a warning can say if cleaning treats its sides unequally.</summary>
/// <param name="Name">Begins a sentence, as in "The contrast arithmetic".</param>
internal sealed record Comparison(string Name)
{
    /// <summary>Compared within each subject. An empty list stands for all of them.</summary>
    public string[]? Conditions { get; init; }

    /// <summary>Of the participants.</summary>
    public string? Column { get; init; }

    /// <summary>
    /// The column's values that are compared. Without them it is taken as a number, if it holds numbers.
    /// </summary>
    public string[]? Groups { get; init; }
}
