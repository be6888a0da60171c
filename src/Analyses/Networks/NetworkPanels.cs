using Polyad.Analyses.Framework;
using Polyad.Inputs.Tensors;
using Polyad.Reports;

namespace Polyad.Analyses.Networks;

/// <summary>
/// A card for each network: its channels, spectrum, envelope spectrum and time course, with its sessions overlaid.
/// </summary>
internal sealed class NetworkPanels(NetworksResult result)
{
    /// <summary>More sessions than this get no colour of their own.</summary>
    public const int SessionsTold = 8;

    private const int CardsInASection = 40;
    private const int CoursesShown = 3;
    private const int CourseHeight = 150;

    private readonly NetworksFindings words = new(result);

    private SubjectTensor First => result.Sessions[0].Fit.Tensor;

    public IEnumerable<Section> Sections()
    {
        foreach (var group in result.Networks.GroupBy(network => network.Standing).OrderBy(group => group.Key))
        {
            var section = Opening(group.Key);
            foreach (var network in group.Take(CardsInASection))
            {
                var flags = NetworksFindings.Reasons(network) is { Length: > 0 } reasons ? $" Flagged: {reasons}." : "";
                section.Panel(NetworksFindings.Title(network), $"{words.Describe(network)}.{flags}", Figures(network));
            }

            var undrawn = group.Count() - CardsInASection;
            yield return section.Text(undrawn > 0 ? $"{undrawn} more are listed under Components." : "");
        }
    }

    private static Section Opening(Standing standing) =>
        standing switch
        {
            Standing.Network => new Section("Networks").Text(
                "A network is a set of channels whose power in one band rises and falls together. "
                    + "The envelope spectrum shows how fast it does."
            ),
            Standing.OneSession => new Section("In one session only").Text(
                "These have no match in another session. Where the sessions should be alike, suspect an artefact; "
                    + "where they differ, this may be the difference."
            ),
            _ => new Section("Likely artefacts").Text(
                "These lie mostly in a brief burst or in one channel, or have no peak within the band, "
                    + "as background noise and muscle have none."
            ),
        };

    private IEnumerable<Figure?> Figures(Network network)
    {
        var title = network.Components.Length > 1 ? "Channels, mean of the sessions" : "Channels";

        // Sessions have clocks of their own, and long courses would hide each other.
        return
        [
            new ChannelMap(title, First.Channels, network.Loadings),
            Spectra(network),
            Envelopes(network),
            .. network.Components.Take(CoursesShown).Select(component => Course(component, network.Components.Length)),
        ];
    }

    private LinePlot Spectra(Network network)
    {
        Series[] spectra = [.. network.Components.Select(one => Line(one, First.Frequencies, one.Spectrum))];
        return new LinePlot("Spectrum", TensorAxes.Of(First, 1).Axis, Axis.Loading with { Min = 0 }, spectra);
    }

    private LinePlot? Envelopes(Network network)
    {
        Series[] envelopes =
        [
            .. network
                .Components.Where(one => one.Envelope?.Density.Max() > 0)
                .Select(one => Line(one, one.Envelope!.Frequencies, one.Envelope.Density)),
        ];
        var frequency = Axis.Frequency with { Log = true };
        var density = new Axis("Relative power density", "1/Hz") { Log = true };
        return envelopes.Length == 0 ? null : new LinePlot("Envelope spectrum", frequency, density, envelopes);
    }

    private LinePlot Course(NetworkComponent component, int sessions)
    {
        var (axis, times) = TensorAxes.Of(result.Sessions[component.Member.Session].Fit.Tensor, 2);
        var title = result.Sessions.Length > 1 ? $"Time course in {component.Session}" : "Time course";
        var line = Line(component, times, component.Course) with { Style = SeriesStyle.Line };
        return new LinePlot(title, axis, new Axis("Power", "a.u.") { Min = 0 }, line)
        {
            Width = sessions switch
            {
                1 => FigureWidth.Full,
                2 => FigureWidth.Half,
                _ => FigureWidth.Third,
            },
            Height = CourseHeight,
        };
    }

    private Series Line(NetworkComponent component, double[] x, double[] y) =>
        result.Sessions.Length > SessionsTold
            ? new(component.Session, x, y) { Style = SeriesStyle.Faint, Colour = 0 }
            : new(component.Session, x, y) { Colour = component.Member.Session };
}
