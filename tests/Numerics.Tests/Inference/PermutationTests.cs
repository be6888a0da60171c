using Polyad.Numerics.Inference;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Inference;

public sealed class PermutationTests
{
    private const int Trials = 1500;

    public static TheoryData<string> Nulls =>
        ["paired", "groups", "small noisy group", "confounded groups", "fanning slope", "three groups"];

    [Theory]
    [MemberData(nameof(Nulls))]
    public void TheLevelHoldsOverThreeVariablesAndIntervalsCover(string kind)
    {
        var significant = 0;
        var covered = 0;
        for (var trial = 0; trial < Trials; trial++)
        {
            var random = new SeededRandom(1, trial);
            var (design, value) = Null(kind, random);
            var tests = PermutationTest.Run(
                design,
                Matrix.Create(3, design.Subjects, (_, subject) => value(subject)),
                99,
                random
            );
            significant += tests.Any(test => test.PCorrected <= 0.05) ? 1 : 0;
            covered += tests.Count(test => test is { Low: < 0, High: > 0 });
        }

        // Permutations are exact only with equal variances. A small, noisy group takes the rate to 7 or 8%.
        Assert.InRange((double)significant / Trials, 0.03, 0.08);
        if (kind != "three groups")
        {
            Assert.InRange(covered / (3.0 * Trials), 0.925, 0.97);
        }
    }

    [Fact]
    public void FewPairsAreTestedExactly()
    {
        double[] differences = [0.9, 1.1, -0.2, 0.8, 1.4, 0.3];
        var reaching = Enumerable
            .Range(0, 64)
            .Count(signs =>
                Math.Abs(differences.Select((value, index) => (signs >> index) % 2 == 0 ? value : -value).Sum())
                >= differences.Sum() - 1e-12
            );
        var design = LinearDesign.OfMean(6, [])!;
        Assert.Equal(
            reaching / 64.0,
            PermutationTest.Run(design, new Matrix(1, 6, differences), 9999, new(1))[0].PValue,
            1e-12
        );
        Assert.Equal(2 / 64.0, design.LeastPValue(), 1e-12);
        Assert.Equal(2 / 20.0, LinearDesign.OfGroups([0, 0, 0, 1, 1, 1], [])!.LeastPValue(), 1e-12);
        Assert.Equal(1 / 10.0, LinearDesign.OfGroups([0, 0, 1, 1, 1], [])!.LeastPValue(), 1e-12);
    }

    [Fact]
    public void HolmsValuesAreThoseOfTheTextbook() =>
        Assert.Equal([0.06, 0.03, 0.06], Significance.Holm([0.04, 0.01, 0.03]), (expected, actual) =>
            Math.Abs(expected - actual) < 1e-12
        );

    private static (LinearDesign Design, Func<int, double> Value) Null(string kind, SeededRandom random)
    {
        const int Subjects = 24;
        double[] number = [.. Enumerable.Range(0, Subjects).Select(_ => random.NextNormal())];
        int[] uneven = [.. Enumerable.Range(0, Subjects).Select(subject => subject < 6 ? 0 : 1)];
        int[] byNumber = [.. Enumerable.Range(0, Subjects).OrderBy(subject => number[subject] + random.NextNormal())];
        int[] driven =
        [
            .. Enumerable.Range(0, Subjects).Select(subject => Array.IndexOf(byNumber, subject) < 9 ? 0 : 1),
        ];
        return kind switch
        {
            "paired" => (LinearDesign.OfMean(Subjects, [])!, _ =>
                random.NextNormal() * Math.Exp(0.5 * random.NextNormal())
            ),
            "groups" => (LinearDesign.OfGroups(uneven, [])!, _ => random.NextNormal()),
            "small noisy group" => (LinearDesign.OfGroups(uneven, [])!, subject =>
                (3 - 2 * uneven[subject]) * random.NextNormal()
            ),
            "confounded groups" => (LinearDesign.OfGroups(driven, [number])!, subject =>
                3 * number[subject] + (2 - driven[subject]) * random.NextNormal()
            ),
            "fanning slope" => (LinearDesign.OfSlope(number, [])!, subject =>
                Math.Exp(0.3 * number[subject]) * random.NextNormal()
            ),
            _ => (
                LinearDesign.OfGroups([.. uneven.Select((group, subject) => subject >= 14 ? 2 : group)], [])!,
                subject => (2 - uneven[subject]) * random.NextNormal()
            ),
        };
    }
}
