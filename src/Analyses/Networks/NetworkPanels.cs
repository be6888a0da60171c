using Polyad.Analyses.Framework;
using Polyad.Inputs.Tensors;
using Polyad.Numerics.Networks;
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
                section.Panel(NetworksFindings.Title(network), Describe(network), Figures(network));
            }

            var undrawn = group.Count() - CardsInASection;
            yield return section.Text(undrawn > 0 ? $"{undrawn} more are listed under Components." : "");
        }
    }

    private static Section Opening(Standing standing) =>
        standing switch
        {
            Standing.Network => new Section("Networks").Text(
                "A network is a set of channels whose power in one band rises and falls together, with a peak in the "
                    + "data's spectrum there. The envelope spectrum shows how fast it rises and falls."
            ),
            Standing.OneSession => new Section("In one session only").Text(
                "These sets of channels rise and fall in power together, and have a spectral peak, but no match in "
                    + "another session. Where the sessions differ, this may be the difference."
            ),
            Standing.Untested => new Section("Not tested").Text(
                "These could not be tested for a spectral peak. Noise gives components too."
            ),
            Standing.NoPeak => new Section("Without a peak").Text(
                "These are not supported as networks: where and when they are active, the data show no clear peak over "
                    + "the 1/f background. They may be that background, broadband activity, or a rhythm too weak or "
                    + "too brief to show. The spectrum drawn is the component's own, which peaks even in noise."
            ),
            Standing.BriefEvent => new Section("Brief events").Text(
                "These lie mostly in a brief burst, as an epileptic discharge or a disturbance does. "
                    + "Look at the recording at that time."
            ),
            _ => new Section("Likely artefacts").Text(
                "These lie at the mains frequency, or on the scalp in a brief burst, in one channel, "
                    + "or with the flat, fast spectrum of muscle."
            ),
        };

    private string Describe(Network network) =>
        Words.Paragraph(
            $"{words.Describe(network)}.",
            network.Standing.Supported == true ? NetworksFindings.Evidence(network) : null,
            network.Returns switch
            {
                true => "Its sessions match beyond chance.",
                false => "Its sessions could match as well by chance.",
                null => null,
            },
            $"It has {Words.Count(network.ActiveChannels.Length, "active channel")}, with a loading above "
                + $"{Words.Number(Concentration.ActiveLoading)}.",
            NetworksFindings.Reasons(network) is { Length: > 0 } reasons ? $"Flagged: {reasons}." : null
        );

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
