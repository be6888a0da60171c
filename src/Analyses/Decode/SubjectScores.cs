using MathNet.Numerics.Statistics;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;

namespace Polyad.Analyses.Decode;

/// <summary>One person's held-out results, by their own decoder or by the group's.</summary>
internal sealed record SubjectScores
{
    public required Subject Subject { get; init; }

    public required DecodedSubject Decoded { get; init; }

    /// <summary>Each split that tested this person, with trials counted among their own.</summary>
    public required (Split Split, TestedTrial[] Tests)[] Splits { get; init; }

    public required Performance Performance { get; init; }

    /// <summary>Of the accuracy. NaN without permutations, and for a member of a group.</summary>
    public double PValue { get; init; } = double.NaN;

    /// <summary>Null for a member of a group, which is tested as a whole.</summary>
    public Verdict? Verdict { get; init; }

    public double AccuracySd => Splits.Select(split => Scorer.PerformanceOf(split.Tests).Accuracy).StandardDeviation();

    public double Chance => Decoded.Validation.Chance;

    public static IEnumerable<SubjectScores> Of(DecodedSubject decoded)
    {
        var validation = decoded.Validation;
        if (decoded.Subject.Members.Length > 0)
        {
            return decoded.Subject.Members.Select((_, person) => OfMember(decoded, person));
        }

        return
        [
            new()
            {
                Subject = decoded.Subject,
                Decoded = decoded,
                Splits = [.. validation.Splits.Zip(validation.Tests)],
                Performance = validation.Scores.Performance,
                PValue = validation.PValue,
                Verdict = decoded.Verdict,
            },
        ];
    }

    public Matrix Confusion() => Decoded.Validation.Confusion(Splits.SelectMany(split => split.Tests));

    private static SubjectScores OfMember(DecodedSubject decoded, int person)
    {
        var people = decoded.Validation.Folds.Scorer.People;
        var first = Array.IndexOf(people, person);
        TestedTrial[][] own =
        [
            .. decoded.Validation.Tests.Select(split =>
                split
                    .Where(test => people[test.Trial] == person)
                    .Select(test => test with { Trial = test.Trial - first })
                    .ToArray()
            ),
        ];
        return new()
        {
            Subject = decoded.Subject.Members[person],
            Decoded = decoded,
            Splits = [.. decoded.Validation.Splits.Zip(own).Where(split => split.Second.Length > 0)],
            Performance = Scorer.PerformanceOf([.. own.SelectMany(split => split)]),
        };
    }
}
