namespace Polyad.Signals.Recordings;

internal enum ChannelKind
{
    /// <summary>EEG, SEEG or ECoG, and any channel of which the file says nothing else.</summary>
    Brain,
    Eog,
    Ecg,
    Emg,
    Trigger,
    Other,
}

/// <summary>A point in head coordinates, in any unit: x to the right ear, y to the nose, z up.</summary>
internal readonly record struct Position(double X, double Y, double Z)
{
    public static Position operator +(Position left, Position right) => new(left.X + right.X, left.Y + right.Y, left.Z + right.Z);

    public static Position operator -(Position left, Position right) => left + -1 * right;

    public static Position operator *(double factor, Position point) => new(factor * point.X, factor * point.Y, factor * point.Z);

    public double Dot(Position other) => X * other.X + Y * other.Y + Z * other.Z;

    public double Length() => Math.Sqrt(Dot(this));

    public Position Unit() => 1 / Length() * this;
}

/// <param name="Name">As the file has it, without surrounding spaces; unique within a recording.</param>
internal sealed record Channel(string Name, ChannelKind Kind = ChannelKind.Brain, bool IsBad = false, Position? Position = null)
{
    /// <summary>Whether its position comes from the study, whose frame is known, and not from the recording.</summary>
    public bool IsPlacedByUser { get; init; }

    /// <summary>What names are matched by: no case, and none of the spaces and dots that pad a label.</summary>
    public static string Key(string name) => name.Trim(' ', '.', '\t', '\0').ToUpperInvariant();
}
