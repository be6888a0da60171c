using Polyad.Formats.Sources;

namespace Polyad.Studies;

/// <summary>The keys of every study. Each analysis derives from it and adds only the tables that it uses.</summary>
internal abstract record Study
{
    [Setting("Decides every random choice. The same seed gives the same results.", Min = 0)]
    public long Seed { get; init; } = 1;

    [Setting("What is written besides the usual results.")]
    public OutputSettings Output { get; init; } = new();

    /// <summary>
    /// This study as a cell of a sweep over these dotted keys. A sweep over methods may drop here what only the other
    /// methods use.
    /// </summary>
    public virtual Study AsCell(IReadOnlyCollection<string> sweptKeys) => this;

    /// <summary>The same study with the defaults that depend on its other keys spelt out.</summary>
    /// <param name="openKeys">Those that a sweep has yet to set.</param>
    public virtual Study Settled(IReadOnlyCollection<string> openKeys) => this;

    /// <summary>
    /// The same study with the defaults that depend on its files spelt out. It must have passed planning.
    /// </summary>
    public virtual Study Resolved(IFileSource files) => this;
}

internal sealed record OutputSettings
{
    [Setting("Also write tensors/<name>.npy: each tensor as transformed, before any scaling.")]
    public bool Tensors { get; init; }
}
