using Polyad.Reports.Drawing;

namespace Polyad.Reports;

/// <summary>A plot and the numbers behind it. Values that are not finite are gaps, never drawn.</summary>
internal abstract record Figure(string Title)
{
    public string Caption { get; init; } = "";

    public FigureWidth Width { get; init; }

    /// <summary>In pixels. Figures of the usual height line up in a row.</summary>
    public int Height { get; init; } = 230;

    /// <summary>
    /// The numbers as a named table. Figures whose tables have the same name and columns share a file.
    /// </summary>
    public abstract Table Data();

    public abstract void Draw(Svg svg);
}

internal enum FigureWidth
{
    /// <summary>A third of the page.</summary>
    Third,
    Half,
    TwoThirds,
    Full,
}

/// <param name="Unit">Such as "Hz", or "a.u."; empty only for a count or a pure number.</param>
internal sealed record Axis(string Label, string Unit = "")
{
    public static Axis Time { get; } = new("Time", "s");

    public static Axis Frequency { get; } = new("Frequency", "Hz");

    public static Axis Loading { get; } = new("Loading", "a.u.");

    public bool Log { get; init; }

    /// <summary>A fixed end; otherwise the data decide.</summary>
    public double? Min { get; init; }

    public double? Max { get; init; }

    public string Text() => Unit.Length == 0 ? Label : $"{Label} ({Unit})";
}

/// <summary>A labelled reference line across a plot, such as an onset, a threshold or chance.</summary>
internal sealed record Mark(double At, string Label = "");

/// <summary>A labelled stretch of an axis.</summary>
/// <param name="Colour">An index into the palette; negative for grey.</param>
internal sealed record Stretch(double From, double To, string Label = "", int? Colour = null);
