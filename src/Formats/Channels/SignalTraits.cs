using System.Numerics.Tensors;
using Polyad.Numerics.Statistics;

namespace Polyad.Formats.Channels;

/// <summary>How one channel moves from sample to sample, over the pieces that it is shown.</summary>
internal sealed class SignalTraits
{
    private const int FewestRises = 6;
    private const double RisingShareOfACounter = 0.95;
    private const double MostChangesWhenHeld = 0.25;

    /// <summary>A pulse of one sample changes twice in a row, and one code that leads to another three times.</summary>
    private const int LongestBurstWhenHeld = 3;

    private readonly List<double> spreads = [];
    private long steps;
    private long rises;
    private long falls;
    private int longestBurst;

    public bool IsFlat => rises + falls == 0;

    /// <summary>The share of its samples that differ from the one before.</summary>
    public double Changing => (double)(rises + falls) / Math.Max(1, steps);

    /// <summary>It rises, and falls only to start again.</summary>
    public bool Counts => rises >= FewestRises && rises >= RisingShareOfACounter * (rises + falls);

    /// <summary>It holds each value for a while, and jumps to the next.</summary>
    public bool HoldsLevels => !IsFlat && Changing <= MostChangesWhenHeld && longestBurst <= LongestBurstWhenHeld;

    /// <summary>Codes are, and the voltages at which an amplifier saturates are not.</summary>
    public bool IsWholeNumbers { get; private set; } = true;

    /// <summary>The standard deviation in its median piece, which an artefact or a seizure does not move.</summary>
    public double Spread => spreads.UpperMedian();

    public void Add(ReadOnlySpan<double> piece)
    {
        var burst = 0;
        for (var index = 1; index < piece.Length; index++)
        {
            var step = piece[index] - piece[index - 1];
            rises += step > 0 ? 1 : 0;
            falls += step < 0 ? 1 : 0;
            burst = step is > 0 or < 0 ? burst + 1 : 0;
            longestBurst = Math.Max(longestBurst, burst);
        }

        steps += piece.Length - 1;
        IsWholeNumbers &= TensorPrimitives.IsIntegerAll(piece);
        if (TensorPrimitives.StdDev(piece) is var spread && double.IsFinite(spread))
        {
            spreads.Add(spread);
        }
    }
}
