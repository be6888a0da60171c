using Polyad.Analyses.Results;
using Polyad.Numerics.States;
using static System.FormattableString;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.States;

/// <summary>A study of states in words: its findings, warnings and methods.</summary>
internal static class StateFindings
{
    public static void Write(StateResult result, ResultWriter results)
    {
        var networks = result.Networks;
        var model = result.Study.Model;
        var states = result.Cut.Starts.Length;
        var supported = result.Boundaries.Count(boundary => boundary.IsSupported);
        results.Report.Facts.AddRange([
            new("Subjects", Number(networks.Names.Length)),
            new("Channels", Number(networks.Channels.Length)),
            new("States", Number(states)),
            new("Supported boundaries", $"{Number(supported)} of {Number(result.Boundaries.Length)}"),
        ]);
        if (states > 1)
        {
            JudgeBoundaries(result, supported, results);
        }
        else
        {
            results.Finding(
                model.States.IsAuto()
                    ? "There is one state: no change stands out from the noise, so boundaries are not supported by the data."
                    : "There is one state, as asked."
            );
        }

        if (result.Study.Simulate?.Lengths.Length > 1)
        {
            results.Finding(
                $"Every planted boundary has a found one within {Count((int)result.Scores["boundary_error"], "sample")}; "
                    + $"the adjusted Rand index of the times is {Number(result.Scores["ari"])}."
            );
        }

        foreach (var state in Enumerable.Range(0, states).Where(state => result.Samples(state) < model.Map[0]))
        {
            results.Warn(
                $"{Name(state)} has only {Count(result.Samples(state), "time")}, so its map uses its last time vector and not "
                    + "the one in model.map."
            );
        }

        Methods(result, results);
    }

    public static string Name(int state) => $"State {Number(state)}";

    private static void JudgeBoundaries(StateResult result, int supported, ResultWriter results)
    {
        var networks = result.Networks;
        var all = result.Boundaries;
        results.Finding(
            $"The time is cut into {Count(all.Length + 1, "state")}, at {List(all.Select(boundary => networks.At(boundary.At)), most: 10)}"
                + (supported == 0 ? ", but these boundaries are not supported by the data." : ".")
        );
        if (networks.Names.Length == 1)
        {
            results.Warn(
                "With one subject the boundaries cannot be tested or resampled, so they are not supported by any evidence here. "
                    + "Compare them with the cosine matrix."
            );
        }
        else if (supported == 0)
        {
            results.Warn(
                "The boundaries are not supported by the data: subjects who share no change give boundaries as strong. "
                    + "Any recording is cut into as many states as are asked for."
            );
        }
        else
        {
            var unsupported = List(
                all.Where(boundary => !boundary.IsSupported).Select(boundary => networks.At(boundary.At))
            );
            results.Finding(
                supported == all.Length
                    ? "The data support every boundary: each is a change that the subjects share."
                    : $"The data support {Number(supported)} of the {Number(all.Length)} boundaries. At {unsupported} the change is no "
                        + "larger than the subjects' own fluctuations."
            );
        }
    }

    private static void Methods(StateResult result, ResultWriter results)
    {
        var model = result.Study.Model;
        var likeness = result.Likeness;
        var unit = result.Networks.InSeconds ? "s" : "samples";
        var paragraph = Paragraph(
            result.Networks.Method,
            $"The channel x channel x time x subject tensor was projected on {Count(model.ChannelRank, "channel vector")} and "
                + $"{Count(likeness.SubjectRank, "subject vector")}.",
            Invariant(
                $"The cosines between times were mixed with their closeness (λ = {likeness.TimeWeight}, σ = {likeness.TimeScale} {unit})"
            ),
            "and embedded spectrally (Mahyari and Aviyente 2014), and the embedding was cut into "
                + $"{Count(result.Cut.Starts.Length, "contiguous state")} by dynamic programming, with boundaries adjusted to the changes of "
                + "the cosines.",
            result.Boundaries.Any(boundary => !double.IsNaN(boundary.PValue))
                ? $"They were tested against {Count(BoundaryEvidence.Surrogates, "surrogate")} in which each subject's own fluctuations "
                    + "were shifted in time."
                : null,
            $"A state's map is its stretch of the tensor contracted with its time vector {Number(model.Map[0])} and subject vector "
                + $"{Number(model.Map[1])}."
        );
        results.Methods(paragraph, References.NetworkStates);
    }
}
