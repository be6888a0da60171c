namespace Polyad.Studies;

/// <summary>
/// Marks a property as a key of the study file, named in snake case. Its type, initial value and meaning feed the
/// parser, the template, the resolved study and the reference. A property whose type has settings is a table.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(string meaning) : Attribute
{
    public string Meaning => meaning;

    /// <summary>The key, where it is not the property's name in snake case.</summary>
    public string? Name { get; init; }

    /// <summary>Whether its table is refused without it.</summary>
    public bool Required { get; init; }

    /// <summary>Whether its text names files, relative to the study file.</summary>
    public bool IsPath { get; init; }

    /// <summary>The only words allowed, for text.</summary>
    public string[]? Choices { get; init; }

    /// <summary>The least value allowed, for a number or each number of a list.</summary>
    public double Min { get; init; } = double.NegativeInfinity;

    /// <summary>A bound that the value must exceed.</summary>
    public double Above { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>A value in TOML, shown in the template for a key with no default.</summary>
    public string? Example { get; init; }
}
