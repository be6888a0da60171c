using Polyad.Numerics.Statistics;
using static System.FormattableString;

namespace Polyad.Formats.Events;

/// <summary>
/// A port's lines do not switch at one instant, and contacts bounce, so a trigger channel can show a code that nobody
/// sent, for one sample. Many programs send codes of one sample too, so the shortness alone decides nothing.
/// </summary>
internal static class Glitches
{
    private const int SamplesOfAHeldCode = 3;

    /// <summary>How much longer than its usual length a code may be, and still be one that was interrupted.</summary>
    private const double LengthTolerance = 1.25;

    public static List<Level> Remove(List<Level> levels, long? rest, List<string> choices)
    {
        var usual = levels
            .GroupBy(level => level.Code, level => level.Length)
            .ToDictionary(code => code.Key, code => code.UpperMedian());
        List<Level> kept = [];
        var removed = 0;
        for (var index = 0; index < levels.Count; index++)
        {
            var level = levels[index];
            var isBrief = level.Length == 1 && index > 0 && index + 1 < levels.Count;
            if (isBrief && CodeInPlaceOf(levels[index - 1], level, levels[index + 1]) is { } meant)
            {
                level = level with { Code = meant };
                removed++;
            }

            Append(kept, level);
        }

        if (removed > 0)
        {
            choices.Add(Invariant($"has glitches of one sample, which make no events: {removed}."));
        }

        return kept;

        long? CodeInPlaceOf(Level before, Level brief, Level after)
        {
            if (before.Code == after.Code)
            {
                var isStray = before.Code == rest && usual[brief.Code] >= SamplesOfAHeldCode;
                var isInterruption =
                    before.Code != rest
                    && (brief.Code == rest || (brief.Code & ~before.Code) == 0)
                    && before.Length + after.Length <= LengthTolerance * usual[before.Code];
                return isStray || isInterruption ? before.Code : null;
            }

            if (brief.Code == rest || !LiesBetween(before.Code, brief.Code, after.Code))
            {
                return null;
            }

            // The code begins when its first line moves.
            var isEdgeOfAHeldCode = (after.Code == rest ? before : after).Length > 1;
            return isEdgeOfAHeldCode ? after.Code : null;
        }
    }

    /// <summary>With neighbours of one code joined.</summary>
    public static List<Level> Joined(IEnumerable<Level> levels)
    {
        List<Level> joined = [];
        foreach (var level in levels)
        {
            Append(joined, level);
        }

        return joined;
    }

    public static void Append(List<Level> levels, Level next)
    {
        if (levels.Count > 0 && levels[^1].Code == next.Code)
        {
            levels[^1] = levels[^1] with { Length = levels[^1].Length + next.Length };
        }
        else
        {
            levels.Add(next);
        }
    }

    /// <summary>Some of the lines have switched and others not yet, or resampling has put a value in between.</summary>
    private static bool LiesBetween(long before, long brief, long after)
    {
        var isHalfSwitched = ((brief ^ before) & ~(before ^ after)) == 0;
        return isHalfSwitched || (brief > Math.Min(before, after) && brief < Math.Max(before, after));
    }
}
