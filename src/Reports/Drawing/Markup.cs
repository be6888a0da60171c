using System.Text;

namespace Polyad.Reports.Drawing;

internal static class Markup
{
    /// <summary>Nothing, if there is no text.</summary>
    public static string Element(string tag, string text, string? style = null)
    {
        var attribute = style is null ? "" : $" class=\"{style}\"";
        return text.Length == 0 ? "" : $"<{tag}{attribute}>{Escape(text)}</{tag}>";
    }

    /// <summary>
    /// Text that is safe in an element or a quoted attribute, in HTML and in a saved SVG, which allows no control
    /// characters.
    /// </summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            escaped.Append(
                rune.Value switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '"' => "&quot;",
                    (< ' ' and not ('\n' or '\r' or '\t')) or 0xFFFE or 0xFFFF => "\uFFFD",
                    _ => rune.ToString(),
                }
            );
        }

        return escaped.ToString();
    }
}
