using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.Statistics;

namespace Polyad.Signals.Simulators;

/// <summary>
/// The dynamic graph model of Frusque et al. (2019, section V-A): 66 edges over 1000 times, at 0.2 when off and 0.7
/// when on. With boundaries s0..s3, class A is on from s0 to s2, B from s1 to s2 and C from s2 to s3.
/// </summary>
/// <param name="RandomDuration">α: whether each seizure draws its own boundaries.</param>
/// <param name="ActivationError">
/// β: the chance that a member leaves its class in one seizure, and any edge joins in its place.
/// </param>
/// <param name="Noise">σ of the Gaussian noise on every entry.</param>
/// <param name="Jitter">δ: the range of each edge's own shift, as a fraction of all times.</param>
internal sealed record SeizureModel(bool RandomDuration, double ActivationError, double Noise, double Jitter)
{
    public const int Channels = 12;
    public const int Times = 1000;

    /// <summary>Apart from the streams that a fit with the same seed draws.</summary>
    private const long Stream = -2;

    private const double Off = 0.2;
    private const double On = 0.7;
    private const int Margin = 30;
    private const int ShortestStage = 6;
    private const int LongestStage = 313;

    /// <summary>The authors' b1 to b14.</summary>
    public static IReadOnlyList<SeizureModel> Configurations { get; } =
    [
        new(false, 0, 2.5, 0),
        new(false, 0.4, 0.05, 0),
        new(true, 0.2, 0.05, 0),
        new(false, 0.2, 1.5, 0),
        new(true, 0, 1.5, 0),
        new(true, 0.2, 1.5, 0),
        new(false, 0, 0.05, 0.5),
        new(false, 0.2, 0.05, 0.3),
        new(true, 0, 0.05, 0.3),
        new(false, 0, 1.5, 0.3),
        new(false, 0.2, 1.5, 0.3),
        new(true, 0.2, 0.05, 0.3),
        new(true, 0, 1.5, 0.3),
        new(true, 0.2, 1.5, 0.3),
    ];

    /// <summary>
    /// For each edge, 0 if it is never on, or 1 to 3 for A, B and C, of 6, 5 and 16 edges: a focus of four channels, a
    /// fan out of it, and two groups of four that join.
    /// </summary>
    public static int[] Classes() =>
        [
            .. Edges
                .Pairs(Channels)
                .Select(pair =>
                    pair switch
                    {
                        (_, < 4) => 1,
                        (3, < 9) => 2,
                        (>= 4 and < 8, >= 8) => 3,
                        _ => 0,
                    }
                ),
        ];

    /// <summary>Edge x seizure x time.</summary>
    public DenseTensor Generate(int seizures, long seed, Precision precision)
    {
        var classes = Classes();
        using var courses = new Rented<double>(classes.Length * seizures, Times);
        courses.Values.Span.Fill(Off);
        for (var seizure = 0; seizure < seizures; seizure++)
        {
            var random = new SeededRandom(seed, Stream, seizure);
            var s = Boundaries(random);
            foreach (var (label, from, to) in new[] { (1, s[0], s[2]), (2, s[1], s[2]), (3, s[2], s[3]) })
            {
                foreach (var edge in Members(classes, label, random))
                {
                    var shift = (int)Math.Floor(Jitter * Times * (random.NextDouble() - 0.5));
                    Row(edge, seizure)[Math.Clamp(from + shift, 0, Times)..Math.Clamp(to + shift, 0, Times)].Fill(On);
                }
            }

            for (var edge = 0; edge < classes.Length; edge++)
            {
                foreach (ref var value in Row(edge, seizure))
                {
                    value += Noise * random.NextNormal();
                }
            }
        }

        return DenseTensor.FromValues(courses.Values.Span, [classes.Length, seizures, Times], precision);

        Span<double> Row(int edge, int seizure) => courses.Row(edge * seizures + seizure);
    }

    private int[] Boundaries(SeededRandom random)
    {
        int[] stages = [LongestStage, LongestStage, LongestStage];
        var start = Margin + 1;
        if (RandomDuration)
        {
            int[] lengths = [.. Enumerable.Range(ShortestStage, LongestStage - ShortestStage + 1)];
            random.Shuffle<int>(lengths);
            stages = [.. lengths.Take(3).Order()];
            start += random.Next(3 * LongestStage - stages.Sum());
        }

        return [start, start + stages[0], start + stages[0] + stages[1], start + stages.Sum()];
    }

    private int[] Members(int[] classes, int label, SeededRandom random)
    {
        int[] edges = [.. Enumerable.Range(0, classes.Length)];
        int[] staying = [.. edges.Where(edge => classes[edge] == label && random.NextDouble() >= ActivationError)];
        random.Shuffle<int>(edges);
        return [.. staying.Union(edges.Take(classes.Count(other => other == label) - staying.Length))];
    }
}
