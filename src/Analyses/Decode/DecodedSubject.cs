using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;

namespace Polyad.Analyses.Decode;

/// <summary>One subject's results: its validation, and the decoder that was fitted on all of its trials.</summary>
internal sealed record DecodedSubject(SubjectValidation Validation, Decoder Decoder, ComponentView[] Views)
{
    public static string[] AxisNames { get; } = ["channel", "frequency", "time"];

    public Subject Subject => Validation.Subject;

    /// <summary>Length x components, for each of <see cref="AxisNames"/>.</summary>
    public Matrix[] Factors() =>
        [.. AxisNames.Select((_, axis) => Matrix.FromColumns([.. Views.Select(view => view.Factors[axis])]))];

    /// <summary>For simulated trials, the mean congruence of the planted components with their best matches.</summary>
    public double? Recovery() =>
        Subject.Truth is { } truth
            ? Congruence
                .Recovery(
                    [
                        .. AxisNames.Select(
                            (_, axis) =>
                                Matrix.FromColumns([
                                    .. Enumerable
                                        .Range(0, truth.Components)
                                        .Select(component => truth.Pattern(component)[axis]),
                                ])
                        ),
                    ],
                    Factors()
                )
                .Average()
            : null;

    /// <summary>The names of the electrodes that a component uses, strongest first.</summary>
    public string[] Electrodes(int component) =>
        [
            .. Views[component]
                .Factors[0]
                .Zip(Subject.Channels)
                .Where(site => site.First != 0)
                .OrderByDescending(site => Math.Abs(site.First))
                .Select(site => site.Second.Name),
        ];

    /// <summary>Where a component's frequency (1) or time (2) vector is largest.</summary>
    public double Peak(int component, int axis) =>
        (axis == 1 ? Subject.Frequencies : Subject.Times)[
            Views[component].Factors[axis].Index().MaxBy(entry => Math.Abs(entry.Item)).Index
        ];

    public bool IsEmpty(int component) => Views[component].Responses.Length == 0;
}
