using static System.FormattableString;

namespace Polyad.Formats.Events;

/// <summary>
/// A button on its own line adds to the code of a stimulus that is still held: 1, 129, 1. The second 1 is no stimulus.
/// Where a program holds each code until the next, 1, 3, 1 are three events, and there the lines switch together.
/// </summary>
internal static class HeldCodes
{
    /// <summary>
    /// From this line up, a code that adds to another is taken for a button without further evidence.
    /// </summary>
    private const long PlainButtonLine = 16;

    /// <summary>Below this line, the sum is as likely to be a code of its own, and keeps its label.</summary>
    private const long LowestButtonLine = 4;

    private const double MostJointSwitches = 0.2;

    /// <summary>The events of a channel that rests at 0; null if its codes never lie on top of each other.</summary>
    public static List<Level>? Untangle(List<Level> levels, List<string> choices)
    {
        if (levels.Exists(level => level.Code < 0))
        {
            return null;
        }

        var returns = Returns(levels);
        long Released(int step) => levels[step - 1].Code & ~levels[step].Code;
        var above = returns.Where(step => LowestLine(Released(step)) > levels[step].Code).Select(Released);
        var upper = Union(above.Concat(Crossings(levels)));
        var buttons = upper != 0 ? upper : Union(returns.Select(Released));
        var areSeparate = LowestLine(upper) >= LowestButtonLine;
        var rests = levels.Count(level => level.Code == 0);
        var isPlausible =
            LowestLine(upper) >= PlainButtonLine
            || (rests > 1 && 4 * rests >= returns.Count)
            || (areSeparate && returns.DistinctBy(step => levels[step].Code).Count() > 1);
        if (buttons == 0 || !isPlausible || !SwitchByThemselves(levels, buttons))
        {
            return null;
        }

        var choice = areSeparate
            ? Invariant(
                $"has lines ({buttons}) that switch while other codes are held, and these give events of their own. "
            )
            : Invariant(
                $"falls back to a code that was still held, which makes no new event ({returns.Count} times). "
            );
        choices.Add(choice + "With input.trigger_mask, each step of the lines that it names is an event.");
        return areSeparate
            ? [.. Separated(levels, buttons)]
            : [.. levels.Where((level, step) => step > 0 && level.Code != 0 && !returns.Contains(step))];
    }

    private static long LowestLine(long code) => code & -code;

    private static long Union(IEnumerable<long> codes) => codes.Aggregate(0L, (lines, code) => lines | code);

    /// <summary>The steps back to a code whose lines have all stayed high since it was last seen.</summary>
    private static HashSet<int> Returns(List<Level> levels)
    {
        HashSet<int> returns = [];
        Stack<long> held = [];
        foreach (var (step, level) in levels.Index())
        {
            while (held.TryPeek(out var top) && (top & ~level.Code) != 0)
            {
                held.Pop();
            }

            var isRelease = step > 0 && (level.Code & ~levels[step - 1].Code) == 0;
            if (held.Count > 0 && held.Peek() == level.Code)
            {
                returns.UnionWith(isRelease ? [step] : []);
            }
            else if (level.Code != 0)
            {
                held.Push(level.Code);
            }
        }

        return returns;
    }

    /// <summary>
    /// The upper codes in steps such as 1, 129, 128, where the stimulus ends before the button is let go.
    /// </summary>
    private static IEnumerable<long> Crossings(List<Level> levels) =>
        from step in Enumerable.Range(1, Math.Max(0, levels.Count - 2))
        let lower = Math.Min(levels[step - 1].Code, levels[step + 1].Code)
        let upper = Math.Max(levels[step - 1].Code, levels[step + 1].Code)
        where
            lower > 0
            && levels[step].Code == (lower | upper)
            && LowestLine(upper) >= Math.Max(PlainButtonLine, lower + 1)
        select upper;

    private static bool SwitchByThemselves(List<Level> levels, long buttons)
    {
        long[] switches =
        [
            .. levels
                .Zip(levels.Skip(1))
                .Where(step => step.Second.Code != 0)
                .Select(step => step.First.Code ^ step.Second.Code)
                .Where(lines => (lines & buttons) != 0),
        ];
        var leavesCodes = levels.Exists(level => (level.Code & ~buttons) != 0);
        return leavesCodes && switches.Count(lines => (lines & ~buttons) != 0) <= MostJointSwitches * switches.Length;
    }

    private static IEnumerable<Level> Separated(List<Level> levels, long buttons)
    {
        foreach (var (before, level) in levels.Zip(levels.Skip(1)))
        {
            var code = level.Code & ~buttons;
            if (code != 0 && code != (before.Code & ~buttons))
            {
                yield return level with
                {
                    Code = code,
                };
            }

            if ((level.Code & buttons & ~before.Code) is not 0 and var pressed)
            {
                yield return level with
                {
                    Code = pressed,
                };
            }
        }
    }
}
