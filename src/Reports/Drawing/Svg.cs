using System.Globalization;
using System.Text;

namespace Polyad.Reports.Drawing;

internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>
/// The shapes of one figure, in pixels from its top left. Styles are attributes, so that a saved figure stands alone.
/// A shape with a coordinate that is not finite is left out.
/// </summary>
/// <param name="id">Unique within the page.</param>
/// <param name="detail">
/// 1, or less on a page that would grow too large: the share of its usual points or pixels that a figure may use.
/// </param>
internal sealed class Svg(int width, int height, string id, double detail = 1)
{
    public const double FontSize = 11;

    private readonly StringBuilder shapes = new();

    public int Width => width;

    public int Height => height;

    public double Detail => detail;

    /// <summary>An estimate, as no font is at hand.</summary>
    public static double TextWidth(string text) =>
        FontSize
        * text.Sum(letter =>
            letter switch
            {
                'i' or 'l' or 'j' or 't' or 'f' or 'r' or '.' or ',' or ':' or ' ' or '(' or ')' => 0.32,
                >= '0' and <= '9' => 0.63,
                (>= 'A' and <= 'Z') or 'm' or 'w' => 0.72,
                >= '\u2E80' => 1,
                _ => 0.58,
            }
        );

    public static string Shorten(string text, double room)
    {
        if (TextWidth(text) <= room)
        {
            return text;
        }

        var length = Math.Min(text.Length, (int)Math.Max(room / 3, 1));
        while (length > 1 && (TextWidth(text[..length]) + FontSize > room || char.IsHighSurrogate(text[length - 1])))
        {
            length--;
        }

        return text[..length] + "…";
    }

    public void Line(
        double x1,
        double y1,
        double x2,
        double y2,
        string colour,
        double thickness = 1,
        bool dashed = false,
        double opacity = 1
    ) => Stroke(new PathData().Move(x1, y1).Line(x2, y2), colour, thickness, dashed, opacity);

    public void Stroke(PathData path, string colour, double thickness = 1, bool dashed = false, double opacity = 1)
    {
        var style =
            (thickness == 1 ? "" : $" stroke-width=\"{Number(thickness)}\"")
            + (dashed ? " stroke-dasharray=\"4 4\"" : "");
        Add(!path.IsEmpty, $"<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\"{style}{Opacity(opacity)}/>");
    }

    public void Fill(PathData path, string colour, double opacity = 1) =>
        Add(!path.IsEmpty, $"<path d=\"{path}\" fill=\"{colour}\"{Opacity(opacity)}/>");

    public void Rectangle(double x1, double y1, double x2, double y2, string colour, double opacity = 1) =>
        Fill(new PathData().Rectangle(x1, y1, x2, y2), colour, opacity);

    /// <param name="tip">Shown under the pointer.</param>
    public void Circle(double x, double y, double radius, string fill, string outline = "none", string tip = "")
    {
        var end = tip.Length == 0 || detail < 1 ? "/>" : $"><title>{Markup.Escape(tip)}</title></circle>";
        Add(
            double.IsFinite(x + y + radius),
            $"<circle cx=\"{Number(x)}\" cy=\"{Number(y)}\" "
                + $"r=\"{Number(radius)}\" fill=\"{fill}\" stroke=\"{outline}\"{end}"
        );
    }

    /// <summary>Text whose middle height is at y, turned anticlockwise by the angle in degrees.</summary>
    /// <param name="halo">A white edge, for text that lies on other shapes.</param>
    public void Text(
        double x,
        double y,
        string text,
        Anchor anchor = Anchor.Middle,
        string? colour = null,
        int angle = 0,
        bool halo = false
    )
    {
        var alignment = anchor switch
        {
            Anchor.Middle => "",
            Anchor.Start => " text-anchor=\"start\"",
            _ => " text-anchor=\"end\"",
        };
        var style =
            alignment
            + (colour is null ? "" : $" fill=\"{colour}\"")
            + (angle == 0 ? "" : $" transform=\"rotate({Number(-angle)} {Number(x)} {Number(y)})\"")
            + (halo ? " stroke=\"#fff\" stroke-width=\"2.5\" paint-order=\"stroke\"" : "");
        Add(
            text.Length > 0 && double.IsFinite(x + y),
            $"<text x=\"{Number(x)}\" y=\"{Number(y + 0.35 * FontSize)}\"{style}>{Markup.Escape(text)}</text>"
        );
    }

    public void Image(double x, double y, double imageWidth, double imageHeight, byte[] png, bool smooth) =>
        shapes
            .Append(
                CultureInfo.InvariantCulture,
                $"<image x=\"{Number(x)}\" y=\"{Number(y)}\" "
                    + $"width=\"{Number(imageWidth)}\" height=\"{Number(imageHeight)}\""
            )
            .Append(" preserveAspectRatio=\"none\"")
            .Append(smooth ? "" : " style=\"image-rendering:pixelated\"")
            .Append(" href=\"data:image/png;base64,")
            .Append(Convert.ToBase64String(png))
            .Append("\"/>");

    /// <summary>Shows only the part of a drawing that lies inside the outline. A figure may do so once.</summary>
    public void Clip(PathData outline, Action draw)
    {
        shapes.Append(
            CultureInfo.InvariantCulture,
            $"<clipPath id=\"{id}\"><path d=\"{outline}\"/></clipPath><g clip-path=\"url(#{id})\">"
        );
        draw();
        shapes.Append("</g>");
    }

    /// <summary>Stands in for a plot that has nothing to show.</summary>
    public void Notice(string text) => Text(width / 2.0, height / 2.0, text, colour: Palette.Muted);

    public string ToMarkup(string description) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{Markup.Escape(description)}\" "
                + $"font-family=\"Helvetica,Arial,sans-serif\" font-size=\"{FontSize}\" "
                + $"fill=\"{Palette.Ink}\" text-anchor=\"middle\" "
                + $"stroke-linejoin=\"round\" stroke-linecap=\"round\">{shapes}</svg>"
        );

    private static string Number(double value) => value.ToString("0.#", CultureInfo.InvariantCulture);

    private static string Opacity(double opacity) =>
        opacity < 1 ? string.Create(CultureInfo.InvariantCulture, $" opacity=\"{opacity:0.##}\"") : "";

    private void Add(bool drawable, string shape) => shapes.Append(drawable ? shape : "");
}
