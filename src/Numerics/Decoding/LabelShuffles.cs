using MathNet.Numerics;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// The labels that a design could as well have had, were there nothing to decode. Units are sets of trials with one
/// label, such as a trial, a block, a recording or a person, and change places only within their stratum.
/// </summary>
internal sealed class LabelShuffles
{
    private readonly int[] labels;
    private readonly int[][][] strata;
    private readonly bool movesLengths;

    /// <param name="strata">[stratum][unit][trial].</param>
    /// <param name="movesLengths">
    /// Whether a unit takes its length along to its new place. If not, the units stay and exchange their labels.
    /// </param>
    private LabelShuffles(int[] labels, IEnumerable<IEnumerable<int[]>> strata, bool movesLengths = false)
    {
        this.labels = labels;
        this.strata = [.. strata.Select(units => units.ToArray())];
        this.movesLengths = movesLengths;
    }

    /// <summary>Single trials, within each run.</summary>
    public static LabelShuffles OfTrials(int[] labels, int[] runs) =>
        new(labels, Splits.ByGroup(runs).Select(run => run.Chunk(1)));

    /// <summary>
    /// Stretches of one class, put in another order within each run. Each class keeps its trials' number.
    /// </summary>
    public static LabelShuffles OfStretches(int[] labels, int[] runs) =>
        new(labels, Stretches(labels, runs).GroupBy(stretch => runs[stretch[0]]), movesLengths: true);

    /// <summary>Whole groups of one class each, such as recordings, within each stratum, such as a person.</summary>
    public static LabelShuffles OfGroups(int[] labels, int[] groups, int[] strata) =>
        new(labels, Splits.ByGroup(groups).GroupBy(group => strata[group[0]]));

    /// <summary>Whether no group holds two classes.</summary>
    public static bool AreUnmixed(int[] labels, int[] groups) =>
        groups.Zip(labels).Distinct().Count() == groups.Distinct().Count();

    /// <summary>The trials of each unbroken stretch of one class within a run.</summary>
    public static int[][] Stretches(int[] labels, int[] runs)
    {
        var numbers = new int[labels.Length];
        for (var trial = 1; trial < labels.Length; trial++)
        {
            var continues = labels[trial] == labels[trial - 1] && runs[trial] == runs[trial - 1];
            numbers[trial] = numbers[trial - 1] + (continues ? 0 : 1);
        }

        return Splits.ByGroup(numbers);
    }

    public int[] Draw(SeededRandom random)
    {
        var shuffled = new int[labels.Length];
        foreach (var units in strata)
        {
            int[][] drawn = [.. units];
            random.Shuffle<int[]>(drawn);
            var next = units[0][0];
            for (var place = 0; place < units.Length; place++)
            {
                var label = labels[drawn[place][0]];
                if (movesLengths)
                {
                    shuffled.AsSpan(next, drawn[place].Length).Fill(label);
                    next += drawn[place].Length;
                    continue;
                }

                foreach (var trial in units[place])
                {
                    shuffled[trial] = label;
                }
            }
        }

        return shuffled;
    }

    /// <summary>
    /// The least p that any number of shuffles can be expected to give: the share of the arrangements that pose the
    /// same problem as the true one. Classes that every stratum has equally often may simply swap their names.
    /// </summary>
    public double LeastPValue()
    {
        var classes = labels.Max() + 1;
        int[][] counts =
        [
            .. Enumerable
                .Range(0, classes)
                .Select(target => strata.Select(units => units.Count(unit => labels[unit[0]] == target)).ToArray()),
        ];
        var logArrangements =
            strata.Sum(units => SpecialFunctions.FactorialLn(units.Length))
            - counts.SelectMany(count => count).Sum(SpecialFunctions.FactorialLn);
        var logRenamings = counts
            .CountBy(count => string.Join(' ', count))
            .Sum(alike => SpecialFunctions.FactorialLn(alike.Value));
        return Math.Exp(logRenamings - logArrangements);
    }
}
