using Polyad.Signals.Recordings;

namespace Polyad.Formats.Content;

/// <summary>Converts the coordinates of other programs to ours: x to the right ear, y to the nose, z up.</summary>
internal static class HeadFrame
{
    private static readonly string[] NoseFirstSystems =
    [
        "CTF",
        "EEGLAB",
        "EEGLAB-HJ",
        "4D",
        "BTI",
        "4DBTI",
        "KITYOKOGAWA",
        "ALS",
    ];

    /// <summary>From x to the nose and y to the left ear.</summary>
    public static Position FromNoseFirst(Position point) => new(-point.Y, point.X, point.Z);

    /// <summary>
    /// From a system as BIDS and FieldTrip name it. Those not listed agree with ours, or are taken to.
    /// </summary>
    public static Position FromSystem(Position point, string system) =>
        NoseFirstSystems.Contains(system.ToUpperInvariant()) ? FromNoseFirst(point) : point;

    /// <param name="fromTop">Degrees down from the vertex.</param>
    /// <param name="fromRight">Degrees from the right ear towards the nose.</param>
    public static Position FromAngles(double radius, double fromTop, double fromRight)
    {
        var down = double.SinCosPi(fromTop / 180);
        var around = double.SinCosPi(fromRight / 180);
        return new Position(
            radius * down.SinPi * around.CosPi,
            radius * down.SinPi * around.SinPi,
            radius * down.CosPi
        );
    }
}
