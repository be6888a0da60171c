namespace Polyad.Tasks.Storage;

/// <summary>Names a kind of stored work, so that its type may be moved or renamed without losing what users computed.</summary>
/// <param name="name">Never changed once released. Work that only one analysis does is named "analysis/work".</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class RecordedAttribute(string name) : Attribute
{
    public string Name => name;

    /// <summary>Raise it when earlier results of this work were wrong. They are then computed again.</summary>
    public int Revision { get; init; } = Revisions.First;

    /// <summary>Other work that it runs within itself, whose revisions therefore count as its own.</summary>
    public Type[] Runs { get; init; } = [];
}
