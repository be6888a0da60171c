using Polyad.Formats.Binary;
using Polyad.Formats.Content;

namespace Polyad.Formats.Neuroscan;

/// <summary>Whether samples have 2 bytes or 4, which SETUP does not say.</summary>
internal static class CntWidth
{
    public const int Narrow = sizeof(short);
    public const int Wide = sizeof(int);

    /// <summary>In the footer: 1 for 32 bits, and 0 for 16.</summary>
    private const int WidthFlagOffset = 52;

    private const string FooterSignature = "NSI TFF";
    private const int ProbeValues = 1 << 15;
    private const int FewestProbeSamples = 4;
    private const int Probes = 4;

    /// <summary>A difference in cost below this share decides nothing.</summary>
    private const double Margin = 0.01;

    /// <summary>
    /// From the footer; if that was cut off or never written, from the samples; failing that, by size.
    /// </summary>
    public static int Find(ByteSource bytes, CntHeader header)
    {
        var flag = header.Footer + WidthFlagOffset;
        if (flag < bytes.Length && bytes.Text(header.Footer, FooterSignature.Length) == FooterSignature)
        {
            return bytes.Integer(flag, 1) == 1 ? Wide : Narrow;
        }

        var narrow = Cost(header, Narrow);
        var wide = Cost(header, Wide);
        if (Math.Abs(narrow - wide) > Margin * Math.Max(narrow, wide))
        {
            return wide < narrow ? Wide : Narrow;
        }

        return header.StatedSamples == header.Room(Wide) ? Wide : Narrow;
    }

    /// <summary>
    /// The bits needed to write down the steps from sample to sample, over the same few stretches of the file for
    /// either width. The wrong width mixes channels, or halves of numbers, and so makes large steps.
    /// </summary>
    private static double Cost(CntHeader header, int width)
    {
        int[] channels = [.. Enumerable.Range(0, header.Channels.Length)];
        var room = header.Room(Wide);

        // Other data may follow the stated samples.
        var extent = header.StatedSamples > 0 ? Math.Min(room, header.StatedSamples) : room;
        var wideCount = (int)Math.Min(extent, Math.Max(FewestProbeSamples, ProbeValues / channels.Length));
        var count = wideCount * Wide / width;
        if (wideCount < FewestProbeSamples || header.Room(Narrow) < extent * Wide / Narrow)
        {
            return 0;
        }

        var read = header.AsStored(width);
        var values = new double[channels.Length * count];
        var bits = 0.0;
        for (var probe = 0; probe < Probes; probe++)
        {
            var start = (extent - wideCount) * probe / Probes * (Wide / width);
            read(channels, start, count, values);
            for (var index = 0; index < values.Length; index++)
            {
                bits += index % count == 0 ? 0 : Math.Log2(1 + Math.Abs(values[index] - values[index - 1]));
            }
        }

        // For each byte, as a stretch has one step fewer than it has samples.
        return bits / ((count - 1) * width);
    }
}
