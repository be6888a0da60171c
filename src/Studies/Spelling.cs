namespace Polyad.Studies;

/// <summary>Compares the words that users type with the words that are known.</summary>
internal static class Spelling
{
    private const int LettersPerSlip = 3;
    private const int ShortestHeldWord = 3;
    private const int AfterAnySlip = 100;

    /// <summary>Whether they differ only in letter case, and in how their parts are joined.</summary>
    public static bool Same(string first, string second) => first == second || Plain(first) == Plain(second);

    /// <summary>The known word that the typed one is most likely a slip for, if any is.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        var word = Plain(StudyValue.Excerpt(typed));
        return known
            .Select(candidate => (Word: candidate, Distance: Likeness(word, Plain(candidate))))
            .Where(candidate => candidate.Distance < int.MaxValue)
            .OrderBy(candidate => candidate.Distance)
            .FirstOrDefault()
            .Word;
    }

    /// <summary>A sentence that offers the nearest word, with a space before it; or nothing.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        Nearest(typed, known) is { } nearest ? $" Did you mean \"{nearest}\"?" : "";

    private static string Plain(string word) =>
        string.Concat(word.Where(letter => letter is not ('_' or '-' or ' '))).ToLowerInvariant();

    // A word that holds the other, as max_iterations holds iterations, ranks after any slip of the fingers.
    private static int Likeness(string typed, string known)
    {
        var distance = EditDistance(typed, known);
        if (distance <= Math.Max(1, Math.Max(typed.Length, known.Length) / LettersPerSlip))
        {
            return distance;
        }

        var holds =
            Math.Min(typed.Length, known.Length) >= ShortestHeldWord
            && (typed.Contains(known, StringComparison.Ordinal) || known.Contains(typed, StringComparison.Ordinal));
        return holds ? AfterAnySlip + distance : int.MaxValue;
    }

    // Insertions, deletions, replacements and swaps of neighbours each count one.
    private static int EditDistance(string first, string second)
    {
        var cost = new int[first.Length + 1, second.Length + 1];
        for (var i = 0; i <= first.Length; i++)
        {
            for (var j = 0; j <= second.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var insertedOrDeleted = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                var replaced = cost[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(insertedOrDeleted, replaced);
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[first.Length, second.Length];
    }
}
