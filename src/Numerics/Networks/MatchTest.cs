using MathNet.Numerics;
using Polyad.Numerics.Inference;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Networks;

/// <summary>A component that may be matched, by its unit columns.</summary>
internal sealed record MatchCandidate(Member Member, double[] Loadings, double[] Spectrum);

/// <summary>
/// Tests matches between sessions. Nonnegative maps are alike even by chance, so a match must have a greater cosine
/// between its maps than shuffling one session's channels gives. Bonferroni's correction counts every pair whose
/// spectra would have allowed a match, which no shuffle changes.
/// </summary>
internal static class MatchTest
{
    private const int FewestShuffles = 5_000;
    private const int MostShuffles = 200_000;
    private const int ShufflesPerPair = 200;
    private const long ShuffleStream = -3;

    /// <summary>A shuffle that only swaps equal loadings must count as a tie, whatever the rounding.</summary>
    private const double Rounding = 1e-12;

    /// <returns>
    /// For each match, its corrected p-value. It is null unless both members are candidates, and where there are so few
    /// channels or so many pairs that no match could reach the level.
    /// </returns>
    public static double?[] PValues(MatchCandidate[] candidates, SessionMatch[] matches, double level, long seed)
    {
        var maps = candidates.ToDictionary(candidate => candidate.Member, candidate => candidate.Loadings);
        SessionMatch[] tested =
        [
            .. matches.Where(match => maps.ContainsKey(match.First) && maps.ContainsKey(match.Second)),
        ];
        var pairs = PossiblePairs(candidates);
        var shuffles = (int)Math.Clamp(ShufflesPerPair * pairs, FewestShuffles, MostShuffles);
        if (
            tested.Length == 0
            || pairs > level * Math.Min(shuffles, SpecialFunctions.Factorial(candidates[0].Loadings.Length))
        )
        {
            return new double?[matches.Length];
        }

        var reached = Exceedances(maps, tested, shuffles, new SeededRandom(seed, ShuffleStream));
        var corrected = reached.Select(
            double? (count) => Significance.Bonferroni(Significance.OfDraws(count, shuffles), pairs)
        );
        var pValues = tested.Zip(corrected).ToDictionary();
        return [.. matches.Select(match => pValues.GetValueOrDefault(match))];
    }

    private static long PossiblePairs(MatchCandidate[] candidates) =>
        candidates.Sum(first =>
            candidates.LongCount(second =>
                first.Member.Session < second.Member.Session
                && Vectors.Dot<double>(first.Spectrum, second.Spectrum) > SessionMatching.Consistent
            )
        );

    /// <summary>For each match, how many shuffles make its maps at least as alike as they are.</summary>
    private static int[] Exceedances(
        Dictionary<Member, double[]> maps,
        SessionMatch[] matches,
        int shuffles,
        SeededRandom random
    )
    {
        double[] actual = [.. matches.Select(match => Vectors.Dot<double>(maps[match.First], maps[match.Second]))];
        var bySecond = matches
            .Index()
            .GroupBy(one => one.Item.Second, one => (one.Index, Map: maps[one.Item.First]))
            .Select(group => (Map: maps[group.Key].ToArray(), Partners: group.ToArray()));
        var counts = new int[matches.Length];
        foreach (var (shuffled, partners) in bySecond)
        {
            for (var shuffle = 0; shuffle < shuffles; shuffle++)
            {
                random.Shuffle<double>(shuffled);
                foreach (var (index, map) in partners)
                {
                    counts[index] += Vectors.Dot<double>(map, shuffled) >= actual[index] - Rounding ? 1 : 0;
                }
            }
        }

        return counts;
    }
}
