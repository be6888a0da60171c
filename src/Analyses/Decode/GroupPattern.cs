using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Decode;

/// <summary>
/// Where, and at which frequencies, the decoders of several subjects look: the size of each first component's weights,
/// averaged. Sizes are taken because a vector's sign is arbitrary.
/// </summary>
/// <param name="Channels">Those that every subject has, which may be none.</param>
/// <param name="Spectra">For each subject; none if their frequencies differ.</param>
internal sealed record GroupPattern(Channel[] Channels, double[] Map, double[][] Spectra)
{
    public double[] Spectrum => [.. Spectra[0].Select((_, bin) => Spectra.Average(spectrum => spectrum[bin]))];

    public static GroupPattern Of(DecodedSubject[] subjects)
    {
        var maps = Array.ConvertAll(subjects, decoded =>
            decoded
                .Subject.Channels.Zip(decoded.Views[0].Factors[0])
                .ToLookup(site => Channel.Key(site.First.Name), site => Math.Abs(site.Second))
        );
        var first = subjects[0].Subject;
        Channel[] common =
        [
            .. first.Channels.Where(channel => maps.All(map => map.Contains(Channel.Key(channel.Name)))),
        ];
        var sharesFrequencies = subjects.All(decoded => decoded.Subject.Frequencies.SequenceEqual(first.Frequencies));
        return new GroupPattern(
            common,
            [.. common.Select(channel => maps.Average(map => map[Channel.Key(channel.Name)].First()))],
            sharesFrequencies && first.Frequencies.Length > 1
                ? [.. subjects.Select(decoded => Array.ConvertAll(decoded.Views[0].Factors[1], Math.Abs))]
                : []
        );
    }
}
