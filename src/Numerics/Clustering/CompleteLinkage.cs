namespace Polyad.Numerics.Clustering;

/// <summary>
/// One step of a hierarchy. Of n items, nodes below n are the items, and node n + i is what step i made.
/// </summary>
internal readonly record struct Merge(int Left, int Right, double Distance);

/// <summary>Agglomerative clustering in which two clusters are as far apart as their farthest members.</summary>
internal static class CompleteLinkage
{
    /// <summary>The n - 1 merges, nearest first; among equals the pair with the earliest items.</summary>
    public static Merge[] Tree(Matrix distances)
    {
        var between = distances.Copy();
        List<int> open = [.. Enumerable.Range(0, distances.Rows)];
        int[] nodes = [.. open];
        var merges = new Merge[Math.Max(0, open.Count - 1)];
        for (var step = 0; step < merges.Length; step++)
        {
            var pairs = open.SelectMany((first, place) => open.Skip(place + 1).Select(second => (first, second)));
            var (kept, joined) = pairs.MinBy(pair => between[pair.first, pair.second]);
            merges[step] = new Merge(nodes[kept], nodes[joined], between[kept, joined]);

            // The new cluster takes the row and column of its earlier part.
            nodes[kept] = distances.Rows + step;
            open.Remove(joined);
            foreach (var other in open)
            {
                between[kept, other] = between[other, kept] = Math.Max(between[kept, other], between[joined, other]);
            }
        }

        return merges;
    }

    /// <summary>
    /// The items of each cluster when the tree is cut into that many, ascending; clusters come in order of their first
    /// item.
    /// </summary>
    public static int[][] Cut(Merge[] tree, int clusters)
    {
        List<int[]> members = [.. Enumerable.Range(0, tree.Length + 1).Select(item => new[] { item })];
        foreach (var (left, right, _) in tree.Take(tree.Length + 1 - clusters))
        {
            members.Add([.. members[left].Concat(members[right]).Order()]);
            members[left] = members[right] = [];
        }

        return [.. members.Where(items => items.Length > 0).OrderBy(items => items[0])];
    }
}
