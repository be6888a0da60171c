using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Decoding;

/// <summary>
/// Ways to hold trials out. A split is the ascending list of the trials that it tests; the rest train.
/// </summary>
internal static class Splits
{
    /// <summary>Folds whose sizes differ by one at most, and so do their counts of each class.</summary>
    public static int[][] Stratified(int[] labels, int folds, SeededRandom random)
    {
        int[] dealt = [.. Shuffled(labels, random).SelectMany(members => members)];
        return
        [
            .. Enumerable
                .Range(0, folds)
                .Select(fold => dealt.Where((_, place) => place % folds == fold).Order().ToArray()),
        ];
    }

    /// <summary>The given fraction of each class, rounded, and at least one trial of it.</summary>
    public static int[] Holdout(int[] labels, double fraction, SeededRandom random) =>
        [
            .. Shuffled(labels, random)
                .SelectMany(members =>
                    members.Take(Math.Max(1, (int)Math.Round(fraction * members.Length, MidpointRounding.AwayFromZero)))
                )
                .Order(),
        ];

    /// <summary>Each group in turn, such as each run of a recording.</summary>
    public static int[][] ByGroup(int[] groups) =>
        [
            .. Enumerable
                .Range(0, groups.Length)
                .GroupBy(trial => groups[trial])
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray()),
        ];

    /// <summary>The labels shuffled within each group; or between whole groups, if no group has two classes.</summary>
    public static int[] Permute(int[] labels, int[] groups, SeededRandom random)
    {
        var permuted = new int[labels.Length];
        var members = ByGroup(groups);
        int[][] drawn = [.. members.Select(group => group.Select(trial => labels[trial]).ToArray())];
        if (drawn.All(group => group.Distinct().Count() == 1))
        {
            random.Shuffle<int[]>(drawn);
        }

        foreach (var (group, values) in members.Zip(drawn))
        {
            random.Shuffle<int>(values);
            for (var place = 0; place < group.Length; place++)
            {
                permuted[group[place]] = values[place % values.Length];
            }
        }

        return permuted;
    }

    private static int[][] Shuffled(int[] labels, SeededRandom random)
    {
        var classes = ByGroup(labels);
        Array.ForEach(classes, members => random.Shuffle<int>(members));
        return classes;
    }
}
