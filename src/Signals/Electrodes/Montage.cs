using System.Numerics.Tensors;
using System.Text.RegularExpressions;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>Chosen channels of a recording, in a chosen order and against a new reference.</summary>
/// <param name="channels">What it offers.</param>
/// <param name="signals">For each, the source's channel.</param>
/// <param name="references">
/// For each, the source's channels whose mean is subtracted. Channels that share one array share the work.
/// </param>
internal sealed partial class Montage(
    Recording source,
    IReadOnlyList<Channel> channels,
    int[] signals,
    int[][] references
) : DerivedRecording(source)
{
    private static readonly string[] ScalpChains =
    [
        "Fp1 F7 T7 P7 O1",
        "Fp2 F8 T8 P8 O2",
        "Fp1 F3 C3 P3 O1",
        "Fp2 F4 C4 P4 O2",
        "Fz Cz Pz",
    ];

    public override IReadOnlyList<Channel> Channels => channels;

    /// <summary>
    /// The longitudinal chains for scalp electrodes; otherwise each contact with the next on its shaft, as in A1-A2,
    /// A2-A3.
    /// </summary>
    public static (int First, int Second)[] BipolarPairs(IReadOnlyList<string> names)
    {
        var sites = ElectrodeSystem.Locate(names);
        if (sites.Any(site => site is not null))
        {
            var chains = ScalpChains.Select(chain =>
                Array.ConvertAll(chain.Split(' '), name => Array.IndexOf(sites, ElectrodeSystem.Find(name)))
            );
            return
            [
                .. chains
                    .SelectMany(chain => chain.Zip(chain.Skip(1)))
                    .Where(pair => pair.First >= 0 && pair.Second >= 0),
            ];
        }

        var contacts = names.Select(ContactOf).ToArray();
        return
        [
            .. contacts
                .Select((contact, index) => (index, Array.IndexOf(contacts, (contact.Shaft, contact.Number + 1))))
                .Where(pair => pair.Item2 >= 0),
        ];
    }

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        var wanted = channels.ToArray();
        int[][] groups = [.. wanted.Select(channel => references[channel]).Distinct()];
        if (groups.All(group => group.Length == 0))
        {
            Source.Read([.. wanted.Select(channel => signals[channel])], start, count, destination);
            return;
        }

        int[] needed =
        [
            .. wanted.Select(channel => signals[channel]).Concat(groups.SelectMany(group => group)).Distinct().Order(),
        ];
        using var raw = new Rented<double>(needed.Length, count);
        Source.Read(needed, start, count, raw.Values.Span);
        var mean = new double[count];
        foreach (var group in groups)
        {
            Array.Clear(mean);
            foreach (var channel in group)
            {
                Vectors.AddScaled(Row(channel), 1.0, mean);
            }

            TensorPrimitives.Divide(mean, Math.Max(1, group.Length), mean);
            for (var row = 0; row < wanted.Length; row++)
            {
                if (references[wanted[row]] == group)
                {
                    Row(signals[wanted[row]]).CopyTo(destination[(row * count)..]);
                    Vectors.AddScaled(mean, -1.0, destination[(row * count)..]);
                }
            }
        }

        Span<double> Row(int channel) => raw.Row(Array.BinarySearch(needed, channel));
    }

    /// <summary>A shaft is known by the text on both sides of the number. A name with no number has none.</summary>
    private static (string Shaft, int Number) ContactOf(string name)
    {
        var match = Contact().Match(Channel.Key(name));
        if (!match.Success)
        {
            return ("", -1);
        }

        var shaft = match.Groups[1].Value + "\n" + match.Groups[3].Value;
        return (shaft, int.Parse(match.Groups[2].ValueSpan, provider: null));
    }

    [GeneratedRegex("^(.*?)([0-9]{1,6})([^0-9]*)$")]
    private static partial Regex Contact();
}
