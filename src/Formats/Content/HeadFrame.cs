using Polyad.Signals.Recordings;

namespace Polyad.Formats.Content;

/// <summary>Converts the coordinates of other programs to ours: x to the right ear, y to the nose, z up.</summary>
internal static class HeadFrame
{
    /// <summary>From x to the nose and y to the left ear.</summary>
    public static Position FromNoseFirst(Position point) => new(-point.Y, point.X, point.Z);

    /// <summary>
    /// From a system as BIDS and FieldTrip name it. Those not listed agree with ours, or are taken to.
    /// </summary>
    public static Position FromSystem(Position point, string system) =>
        system.ToUpperInvariant()
            is "CTF"
                or "EEGLAB"
                or "EEGLAB-HJ"
                or "4D"
                or "BTI"
                or "4DBTI"
                or "KITYOKOGAWA"
                or "ALS"
            ? FromNoseFirst(point)
            : point;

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
