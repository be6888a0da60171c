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

    /// <summary>
    /// Folds that keep each group whole, such as each person. Groups of one class are spread evenly over them.
    /// </summary>
    public static int[][] OfWholeGroups(int[] labels, int[] groups, int folds, SeededRandom random)
    {
        const int Mixed = -1;
        var members = ByGroup(groups);
        int[] kinds =
        [
            .. members.Select(group =>
                group.All(trial => labels[trial] == labels[group[0]]) ? labels[group[0]] : Mixed
            ),
        ];
        return
        [
            .. Stratified(kinds, folds, random)
                .Select(fold => fold.SelectMany(group => members[group]).Order().ToArray()),
        ];
    }

    /// <summary>
    /// Consecutive trials of each class, for trials that overlap: a test set with few edges costs few neighbours. Every
    /// class gives at least one trial.
    /// </summary>
    /// <param name="from">Where the stretch starts, as a fraction of each class. It wraps around the end.</param>
    /// <param name="to">Where it ends.</param>
    public static int[] Consecutive(int[] labels, double from, double to) =>
        [
            .. ByGroup(labels)
                .SelectMany(members =>
                {
                    var first = (int)Math.Round(from * members.Length);
                    var count = Math.Max(1, (int)Math.Round(to * members.Length) - first);
                    return Enumerable.Range(first, count).Select(place => members[place % members.Length]);
                })
                .Order(),
        ];

    /// <summary>
    /// Contiguous stretches of about equal length. An edge moves by less than half a fold to where the class or the run
    /// changes, so that blocks are held out whole where they can be.
    /// </summary>
    public static int[][] Contiguous(int[] labels, int[] runs, int folds)
    {
        var length = (double)labels.Length / folds;
        int[] changes = [.. LabelShuffles.Stretches(labels, runs).Skip(1).Select(stretch => stretch[0])];
        int[] edges = [0, .. Enumerable.Range(1, folds - 1).Select(fold => Edge(fold * length)), labels.Length];
        return
        [
            .. edges
                .Zip(edges.Skip(1), (first, end) => Enumerable.Range(first, end - first).ToArray())
                .Where(test => test.Length > 0),
        ];

        int Edge(double even) =>
            changes
                .Where(change => Math.Abs(change - even) < length / 2)
                .OrderBy(change => Math.Abs(change - even))
                .FirstOrDefault((int)Math.Round(even));
    }

    private static int[][] Shuffled(int[] labels, SeededRandom random)
    {
        var classes = ByGroup(labels);
        Array.ForEach(classes, members => random.Shuffle<int>(members));
        return classes;
    }
}
