using MathNet.Numerics;
using Polyad.Signals.Electrodes;

namespace Polyad.Signals.Cleaning;

internal enum Artefact
{
    Eye,
    Heart,
    Muscle,
}

/// <summary>What an independent component's map, spectrum and time course show, and the rules that name it.</summary>
internal sealed record ComponentTraits
{
    /// <summary>The forehead, on a map whose radius is 1 at Fpz: the Fp and AF rows, and F5 to F8.</summary>
    private const double ForeheadFrom = 0.45;
    private const double ForeheadRim = 0.7;

    private const double SlowUpTo = 5;
    private const double SlopeFrom = 7;

    /// <summary>The channel at which the map is farthest from its median.</summary>
    public required int Peak { get; init; }

    /// <summary>Its amplitude there, as a multiple of the typical channel's whole signal.</summary>
    public required double Size { get; init; }

    /// <summary>The forehead's share of the squared map, if the peak lies there; otherwise 0.</summary>
    public double Frontal { get; init; }

    /// <summary>The map opposite the peak, across the midline, as a fraction of the peak. Eyes move together.</summary>
    public double Mirrored { get; init; }

    /// <summary>The share of the squared map in its three largest channels, or a twentieth of a dense cap.</summary>
    public required double Focal { get; init; }

    /// <summary>The peak's distance from the vertex, which is 1 at the height of the ears.</summary>
    public double Rim { get; init; }

    /// <summary>The share of its power up to 5 Hz.</summary>
    public required double Slow { get; init; }

    /// <summary>Of log power against log frequency from 7 Hz up. The brain's is about -1 to -3.</summary>
    public required double Slope { get; init; }

    /// <inheritdoc cref="Heartbeat.Regularity(ReadOnlySpan{double})"/>
    public required double Pulse { get; init; }

    /// <summary>The largest magnitude of its correlation with an EOG channel; 0 without any.</summary>
    public double Eog { get; init; }

    public double Ecg { get; init; }

    /// <param name="map">Less its median; NaN where it is unknown.</param>
    /// <param name="typical">The amplitude of the typical channel.</param>
    public static ComponentTraits Of(
        double[] map,
        double typical,
        Cap cap,
        double[] spectrum,
        ReadOnlySpan<double> course
    )
    {
        int[] largestFirst =
        [
            .. Enumerable
                .Range(0, map.Length)
                .Where(index => !double.IsNaN(map[index]))
                .OrderByDescending(index => Math.Abs(map[index])),
        ];
        var peak = largestFirst[0];
        var steep = Array.IndexOf(Windows.Frequencies, SlopeFrom);
        var traits = new ComponentTraits
        {
            Peak = peak,
            Size = Math.Abs(map[peak]) / typical,
            Focal = Share(largestFirst.Take(Math.Max(3, largestFirst.Length / 20))),
            Slow = spectrum.Where((_, bin) => Windows.Frequencies[bin] <= SlowUpTo).Sum() / spectrum.Sum(),
            Slope = Fit.Line(Logarithms(Windows.Frequencies[steep..]), Logarithms(spectrum[steep..])).B,
            Pulse = Heartbeat.Regularity(course),
        };
        if (cap.Points[peak] is not { } place)
        {
            return traits;
        }

        var opposite = largestFirst
            .Where(index => cap.Points[index] is { } point && point.X * place.X <= 0)
            .DefaultIfEmpty(peak)
            .MinBy(index => double.Hypot(cap.Points[index]!.Value.X + place.X, cap.Points[index]!.Value.Y - place.Y));
        return traits with
        {
            Frontal = IsForehead(place) ? Share(largestFirst.Where(index => IsForehead(cap.Points[index]))) : 0,
            Mirrored = Math.Abs(map[opposite] / map[peak]),
            Rim = double.Hypot(place.X, place.Y),
        };

        double Share(IEnumerable<int> channels) =>
            channels.Sum(index => map[index] * map[index]) / largestFirst.Sum(index => map[index] * map[index]);
    }

    /// <summary>Null for anything that no rule names, which is taken for the brain's.</summary>
    public Artefact? Kind() =>
        this switch
        {
            { Ecg: >= 0.3 } or { Pulse: >= 0.7 } => Artefact.Heart,
            { Eog: >= 0.5, Slow: >= 0.4 } => Artefact.Eye,

            // The smaller a slow frontal signal is, the more surely it must come from both eyes.
            { Frontal: >= 0.5, Slow: >= 0.6 } when Size * (0.25 + Mirrored) >= 0.9 => Artefact.Eye,
            { Slope: > -0.2, Slow: < 0.5, Focal: >= 0.5, Rim: >= 0.65 } => Artefact.Muscle,
            _ => null,
        };

    private static bool IsForehead(ScalpPoint? place) =>
        place is { Y: > ForeheadFrom } point && double.Hypot(point.X, point.Y) > ForeheadRim;

    private static double[] Logarithms(double[] values) => [.. values.Select(value => Math.Log(value))];
}
