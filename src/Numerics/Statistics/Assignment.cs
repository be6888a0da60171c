namespace Polyad.Numerics.Statistics;

/// <summary>
/// One-to-one matching with the largest total score, by the Hungarian method with potentials: O(rows² · columns).
/// </summary>
internal static class Assignment
{
    /// <summary>For each row its column, or -1 when there are too few columns. Scores must be finite.</summary>
    public static int[] Best(Matrix scores)
    {
        if (scores.Rows <= scores.Columns)
        {
            var owners = RowOfEachColumn(scores);
            return [.. Enumerable.Range(0, scores.Rows).Select(row => Array.IndexOf(owners, row))];
        }

        return RowOfEachColumn(scores.Transpose());
    }

    private static int[] RowOfEachColumn(Matrix scores)
    {
        // Costs are negated scores. The root is a column beyond the last, which holds the row that is being added.
        var root = scores.Columns;
        var rowPotential = new double[scores.Rows];
        var columnPotential = new double[root + 1];
        var owner = Enumerable.Repeat(-1, root + 1).ToArray();
        var previous = new int[root];
        for (var added = 0; added < scores.Rows; added++)
        {
            var slack = Enumerable.Repeat(double.PositiveInfinity, root).ToArray();
            var visited = new bool[root + 1];
            var column = root;
            owner[root] = added;

            // Grows a tree of cheapest alternating paths until it reaches a free column.
            while (owner[column] >= 0)
            {
                visited[column] = true;
                var row = owner[column];
                var nearest = -1;
                for (var other = 0; other < root; other++)
                {
                    if (visited[other])
                    {
                        continue;
                    }

                    var cost = -scores[row, other] - rowPotential[row] - columnPotential[other];
                    if (cost < slack[other])
                    {
                        slack[other] = cost;
                        previous[other] = column;
                    }

                    if (nearest < 0 || slack[other] < slack[nearest])
                    {
                        nearest = other;
                    }
                }

                // Shifting the potentials makes the nearest column free to reach, and keeps the tree so.
                var step = slack[nearest];
                for (var other = 0; other <= root; other++)
                {
                    if (visited[other])
                    {
                        rowPotential[owner[other]] += step;
                        columnPotential[other] -= step;
                    }
                    else
                    {
                        slack[other] -= step;
                    }
                }

                column = nearest;
            }

            // Each row on the path moves one column along it.
            for (; column != root; column = previous[column])
            {
                owner[column] = owner[previous[column]];
            }
        }

        return owner[..root];
    }
}
