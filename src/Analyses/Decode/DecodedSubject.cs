using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Decode;

/// <summary>One subject's results: its validation, and the decoder that was fitted on all of its trials.</summary>
/// <param name="Features">Without the filters, which may be large.</param>
internal sealed record DecodedSubject(SubjectValidation Validation, Features Features, ComponentView[] Views)
{
    public static string[] AxisNames { get; } = ["channel", "frequency", "time"];

    public required Stored<Decoder> Decoder { get; init; }

    /// <summary>Where the decoder is saved, within the results folder.</summary>
    public required string ModelPath { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>For each component that the report shows.</summary>
    public required BandResponse[][] Responses { get; init; }

    public Subject Subject => Validation.Subject;

    /// <summary>Length x components, for each of <see cref="AxisNames"/>.</summary>
    public Matrix[] Factors() =>
        [.. AxisNames.Select((_, axis) => Matrix.FromColumns([.. Views.Select(view => view.Factors[axis])]))];

    /// <summary>For simulated trials, the mean congruence of the planted components with their best matches.</summary>
    public double? Recovery()
    {
        if (Subject.Truth is not { } truth)
        {
            return null;
        }

        double[][][] patterns = [.. Enumerable.Range(0, truth.Components).Select(truth.Pattern)];
        Matrix[] planted =
        [
            .. AxisNames.Select((_, axis) => Matrix.FromColumns([.. patterns.Select(pattern => pattern[axis])])),
        ];
        return Congruence.Recovery(planted, Factors()).Average();
    }

    /// <summary>The names of the electrodes that a component uses, strongest first.</summary>
    /// <param name="leastShare">Of the strongest one's weight.</param>
    public string[] Electrodes(int component, double leastShare = 0) =>
        [
            .. Views[component]
                .Factors[0]
                .Zip(Subject.Channels)
                .Where(site => site.First != 0)
                .Where(site => Math.Abs(site.First) >= leastShare * Views[component].Factors[0].Max(Math.Abs))
                .OrderByDescending(site => Math.Abs(site.First))
                .Select(site => site.Second.Name),
        ];

    /// <summary>Where a component's frequency (1) or time (2) vector is largest.</summary>
    public double Peak(int component, int axis) =>
        (axis == 1 ? Subject.Frequencies : Subject.Times)[
            Views[component].Factors[axis].Index().MaxBy(entry => Math.Abs(entry.Item)).Index
        ];

    public bool IsEmpty(int component) => Views[component].Factors[0].All(weight => weight == 0);
}
