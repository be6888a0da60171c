namespace Polyad.Reports.Drawing;

internal static class Palette
{
    public const string Ink = "#27313d";
    public const string Muted = "#66707c";
    public const string Rule = "#aab2bc";
    public const string Grid = "#e9ecf0";

    // Okabe and Ito's colours, which stay apart under the common kinds of colour blindness; their yellow is too pale
    // for a line.
    private static readonly string[] Colours =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#222222",
        "#8c6d1f",
    ];

    public static int Count => Colours.Length;

    /// <summary>Grey for a negative index.</summary>
    public static string Colour(int index) => index < 0 ? "#8d96a1" : Colours[index % Colours.Length];
}
