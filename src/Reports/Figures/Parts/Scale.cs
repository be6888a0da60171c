using System.Globalization;

namespace Polyad.Reports;

/// <param name="Fraction">Its place along the axis, from 0 to 1.</param>
internal readonly record struct Tick(double Fraction, string Label);

/// <summary>
/// The range of one axis and its ticks. Very large or small values get a common power of ten in the title.
/// </summary>
internal sealed class Scale
{
    private const double Rounding = 1e-9;
    private const double LargestShown = 1e300;

    /// <summary>The room beyond the data, as a share of their range.</summary>
    private const double Padding = 0.05;

    private readonly Axis axis;
    private readonly double low;
    private readonly double high;
    private readonly int exponent;
    private readonly bool whole;

    /// <param name="padded">Leaves a little room beyond the data, except at zero.</param>
    public Scale(Axis axis, IEnumerable<double> values, bool padded = true)
    {
        this.axis = axis;
        var (least, most) = Extent(values, axis.Log);
        whole =
            axis.Unit.Length == 0
            && most >= 2
            && values.All(value => !double.IsFinite(value) || double.IsInteger(value));
        low = Warp(axis.Min ?? least);
        high = Warp(axis.Max ?? most);
        var flat = !(high - low > Rounding * Math.Max(Math.Abs(low), Math.Abs(high)));
        var room = (flat, padded) switch
        {
            (true, _) when low == 0 || axis.Log => 1,
            (true, _) => Math.Abs(low) / 10,
            (_, true) => Padding * (high - low),
            _ => 0,
        };
        low -= axis.Min is null && (low != 0 || axis.Log) ? room : 0;
        if (flat)
        {
            high = Math.Max(low, high) + room;
        }
        else if (axis.Max is null)
        {
            high += room;
        }

        var magnitude = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(low), Math.Abs(high))));
        exponent = !axis.Log && magnitude is < -3 or > 4 ? magnitude : 0;
    }

    /// <summary>Name i stands at the value i.</summary>
    public Scale(Axis axis, string[] names)
        : this(axis, [-0.5, Math.Max(names.Length, 1) - 0.5], padded: false) => Names = names;

    public Scale(string label, string[] names)
        : this(new Axis(label), names) { }

    public string[]? Names { get; }

    public string Title =>
        exponent == 0 ? axis.Text() : (axis with { Unit = $"×{PowerOfTen(exponent)} {axis.Unit}".TrimEnd() }).Text();

    /// <summary>The least and greatest of the values that an axis can show.</summary>
    public static (double Low, double High) Extent(IEnumerable<double> values, bool log = false)
    {
        var least = double.PositiveInfinity;
        var most = double.NegativeInfinity;
        foreach (var value in values.Where(value => Math.Abs(value) < LargestShown && (!log || value > 0)))
        {
            least = Math.Min(least, value);
            most = Math.Max(most, value);
        }

        if (least <= most)
        {
            return (least, most);
        }

        return log ? (1, 10) : (0, 1);
    }

    public double Fraction(double value) => (Warp(value) - low) / (high - low);

    public double ValueAt(double fraction) =>
        axis.Log ? Math.Pow(10, double.Lerp(low, high, fraction)) : double.Lerp(low, high, fraction);

    /// <summary>
    /// Round values about <paramref name="spacing"/> pixels apart, or closer where the axis would have fewer than two.
    /// </summary>
    public Tick[] Ticks(double length, double spacing)
    {
        var most = Math.Max(length / spacing, 2.5);
        if (Names is not null)
        {
            var stride = (int)Math.Ceiling(Names.Length / most);
            return
            [
                .. Names
                    .Index()
                    .Where(name => name.Index % stride == 0)
                    .Select(name => new Tick(Fraction(name.Index), name.Item)),
            ];
        }

        return axis.Log && high - low >= 1 ? LogTicks(most) : EvenTicks(Math.Max(most, 5));
    }

    private static string PowerOfTen(int power)
    {
        var digits = power.ToString(CultureInfo.InvariantCulture);
        return "10" + string.Concat(digits.Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
    }

    private double Warp(double value) => axis.Log ? Math.Log10(value) : value;

    private Tick[] EvenTicks(double most)
    {
        var from = ValueAt(0);
        var to = ValueAt(1);
        var least = Math.Max((to - from) / most, whole ? 1 : 0);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        int[] multiples = [1, 2, 5];
        var step = decade * multiples.FirstOrDefault(multiple => least <= multiple * decade, 10);
        var first = Math.Ceiling(from / step - Rounding);
        var values = Enumerable
            .Range(0, Math.Max((int)(to / step + Rounding - first) + 1, 1))
            .Select(index => (first + index) * step);
        return [.. values.Select(value => new Tick(Fraction(value), Words.Number(value / Math.Pow(10, exponent), 11)))];
    }

    private Tick[] LogTicks(double most)
    {
        var stride = (int)Math.Ceiling((high - low) / most);
        var plain = low >= -4 && high <= 6;
        int[] multiples = plain && (high - low) * 2.5 <= most ? [1, 2, 5] : [1];
        return
        [
            .. from power in Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
            where power % stride == 0
            from multiple in multiples
            let value = multiple * Math.Pow(10, power)
            where Fraction(value) is >= -Rounding and <= 1 + Rounding
            select new Tick(Fraction(value), plain ? Words.Number(value) : PowerOfTen(power)),
        ];
    }
}
