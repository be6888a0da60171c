using Polyad.Analyses.Decompose;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Networks;
using Polyad.Reports;
using static Polyad.Reports.Words;

namespace Polyad.Analyses.Networks;

internal enum Standing
{
    Network,
    OneSession,
    Suspect,
}

/// <summary>
/// A card for each network: its channels, spectrum, envelope spectrum and time course, with its sessions overlaid.
/// </summary>
internal sealed class NetworkPanels(NetworksResult result)
{
    /// <summary>More sessions than this get no colour of their own.</summary>
    public const int SessionsTold = 8;

    private const int CardsInASection = 40;
    private const int CoursesShown = 3;

    private SubjectTensor First => result.Sessions[0].Tensor;

    /// <summary>A network is suspect only if it is so in every session that has it.</summary>
    public static Standing StandingOf(NetworkComponent[] network) =>
        network.Min(component =>
            component.Flags switch
            {
                [] => Standing.Network,
                [ArtefactFlag.Unmatched] => Standing.OneSession,
                _ => Standing.Suspect,
            }
        );

    public static string Title(NetworkComponent[] network) => $"Network {network[0].Network}";

    public IEnumerable<Section> Sections()
    {
        foreach (var group in result.Networks.GroupBy(StandingOf).OrderBy(group => group.Key))
        {
            var section = group.Key switch
            {
                Standing.Network => new Section("Networks").Text(
                    "A network is a set of channels whose power in one band rises and falls together. The envelope spectrum shows how "
                        + "fast it does."
                ),
                Standing.OneSession => new Section("In one session only").Text(
                    "These have no match in another session. Where the sessions should be alike, suspect an artefact; where they differ, "
                        + "this may be the difference."
                ),
                _ => new Section("Likely artefacts").Text(
                    "These lie mostly in a brief burst or in one channel, or have no peak within the band, as background noise and "
                        + "muscle have none."
                ),
            };
            foreach (var network in group.Take(CardsInASection))
            {
                var flags = network.Any(component => component.Flags.Length > 0)
                    ? $" Flagged: {Reasons(network)}."
                    : "";
                section.Panel(Title(network), $"{Summary(network)}.{flags}", Figures(network));
            }

            yield return section.Text(
                group.Count() > CardsInASection
                    ? $"{group.Count() - CardsInASection} more are listed under Components."
                    : ""
            );
        }
    }

    public string Peak(NetworkComponent[] network)
    {
        var peak = Number(
            network.Select(component => component.PeakFrequency).Order().ElementAt((network.Length - 1) / 2)
        );
        return First.FrequenciesAreIndices ? $"Frequency bin {peak}" : $"{peak} Hz";
    }

    public string Summary(NetworkComponent[] network)
    {
        var strongest = Concentration.Strongest(MeanLoadings(network));
        var members = network.Select(component => component.Member).ToHashSet();
        var congruences = result
            .Matches.Where(match => members.Contains(match.First) && members.Contains(match.Second))
            .Select(match => match.Congruence);
        return $"{Peak(network)} at {List(strongest.Select(channel => Channel(First.Channels[channel].Name)), 5)}"
            + (
                result.Sessions.Length == 1
                    ? ""
                    : $", in {(network.Length > 3 ? Count(network.Length, "session") : List(network.Select(NameOf)))}"
            )
            + (network.Length > 1 ? $" (congruence {Number(congruences.Average(), 2)})" : "");
    }

    public string Reasons(NetworkComponent[] network) =>
        string.Join(
            ", ",
            network
                .SelectMany(one =>
                    one.Flags.Select(flag =>
                        flag switch
                        {
                            ArtefactFlag.Unmatched => $"only in {NameOf(one)}",
                            ArtefactFlag.Burst => "a brief burst",
                            ArtefactFlag.OneChannel => "one channel",
                            _ => "no peak within the band",
                        }
                    )
                )
                .Distinct()
        );

    private static double[] MeanLoadings(NetworkComponent[] network) =>
        [.. network[0].Loadings.Select((_, channel) => network.Average(component => component.Loadings[channel]))];

    private string NameOf(NetworkComponent component) => result.Sessions[component.Member.Session].Tensor.Name;

    private IEnumerable<Figure?> Figures(NetworkComponent[] network)
    {
        yield return new ChannelMap(
            network.Length > 1 ? "Channels, mean of the sessions" : "Channels",
            First.Channels,
            MeanLoadings(network)
        );
        yield return new LinePlot(
            "Spectrum",
            TensorAxes.Of(First, 1).Axis,
            Axis.Loading with
            {
                Min = 0,
            },
            [.. network.Select(one => Line(one, First.Frequencies, one.Spectrum))]
        );

        Series[] envelopes =
        [
            .. network
                .Where(one => one.Envelope?.Density.Max() > 0)
                .Select(one => Line(one, one.Envelope!.Frequencies, one.Envelope.Density)),
        ];
        yield return envelopes.Length == 0
            ? null
            : new LinePlot(
                "Envelope spectrum",
                Axis.Frequency with
                {
                    Log = true,
                },
                new Axis("Relative power density", "1/Hz") { Log = true },
                envelopes
            );

        // Sessions have clocks of their own, and long courses would hide each other.
        foreach (var component in network.Take(CoursesShown))
        {
            var (axis, times) = TensorAxes.Of(result.Sessions[component.Member.Session].Tensor, 2);
            var title = result.Sessions.Length > 1 ? $"Time course in {NameOf(component)}" : "Time course";
            yield return new LinePlot(
                title,
                axis,
                new Axis("Power", "a.u.") { Min = 0 },
                Line(component, times, component.Course) with
                {
                    Style = SeriesStyle.Line,
                }
            )
            {
                Width = network.Length switch
                {
                    1 => FigureWidth.Full,
                    2 => FigureWidth.Half,
                    _ => FigureWidth.Third,
                },
                Height = 150,
            };
        }
    }

    private Series Line(NetworkComponent component, double[] x, double[] y) =>
        result.Sessions.Length > SessionsTold
            ? new(NameOf(component), x, y) { Style = SeriesStyle.Faint, Colour = 0 }
            : new(NameOf(component), x, y) { Colour = component.Member.Session };
}
