using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;

namespace Polyad.Formats.BrainVision;

/// <summary>The data file of a BrainVision recording: binary or text, sample by sample or channel by channel.</summary>
internal static class BrainVisionSamples
{
    private const string Common = "Common Infos";
    private const string Binary = "Binary Infos";

    public static (SampleReader Read, long Samples) Open(
        FileSet files,
        string path,
        BrainVisionText header,
        int channels,
        List<string> warnings
    )
    {
        var data = Companions.Require(files, path, header[Common, "DataFile"], ".eeg", warnings);
        var byChannel = header[Common, "DataOrientation"].ToUpperInvariant() switch
        {
            "" or "MULTIPLEXED" => false,
            "VECTORIZED" => true,
            _ => throw FileErrors.Damaged(path, $"its DataOrientation is neither MULTIPLEXED nor VECTORIZED"),
        };
        var isText = header[Common, "DataFormat"].ToUpperInvariant() switch
        {
            "" => header[Binary, "BinaryFormat"].Length == 0,
            var format => format == "ASCII",
        };
        return isText
            ? OpenText(files, data, header, channels, byChannel)
            : OpenBinary(files.OpenBytes(data), path, header, channels, byChannel, warnings);
    }

    private static (SampleReader, long) OpenBinary(
        ByteSource bytes,
        string path,
        BrainVisionText header,
        int channels,
        bool byChannel,
        List<string> warnings
    )
    {
        var bigEndian = header[Binary, "UseBigEndianOrder"].Equals("YES", StringComparison.OrdinalIgnoreCase);
        SampleType type = header[Binary, "BinaryFormat"].ToUpperInvariant() switch
        {
            "" or "INT_16" => new(NumberKind.Signed, 2, bigEndian),
            "UINT_16" => new(NumberKind.Unsigned, 2, bigEndian),
            "INT_32" => new(NumberKind.Signed, 4, bigEndian),
            "IEEE_FLOAT_32" => SampleType.Float32,
            var other => throw FileErrors.Refused(
                path,
                $"its BinaryFormat {FileErrors.Quote(other)} is not known. Export it as IEEE_FLOAT_32."
            ),
        };
        if (header.Number(Binary, "ChannelOffset") > 0 || header.Number(Binary, "SegmentHeaderSize") > 0)
        {
            throw FileErrors.Refused(
                path,
                $"its data file has headers between channels or segments. Export it again without them."
            );
        }

        var offset = Count(header, Binary, "DataOffset");
        var stated = Count(header, Common, "DataPoints");
        var (whole, rest) = Math.DivRem(
            Math.Max(0, bytes.Length - offset - Count(header, Binary, "TrailerSize")),
            channels * type.Size
        );
        var samples = stated > 0 ? Math.Min(stated, whole) : whole;
        var sizeDisagrees = stated > 0 ? stated != whole : rest > 0;
        if (sizeDisagrees)
        {
            // Without the true length of a channel, every one after the first would start in the wrong place.
            if (byChannel)
            {
                throw FileErrors.Damaged(bytes.Path, $"its size does not fit the channels and samples in {path}");
            }

            warnings.Add(
                $"{bytes.Path} is cut short (truncated) or too long for its header; "
                    + FormattableString.Invariant($"{samples} whole samples were read.")
            );
        }

        return byChannel
            ? (SampleReaders.ByChannel(new RawArray(bytes, offset, type, [channels, samples])), samples)
            : (SampleReaders.Interleaved(new RawArray(bytes, offset, type, [samples, channels])), samples);
    }

    private static (SampleReader, long) OpenText(
        FileSet files,
        string data,
        BrainVisionText header,
        int channels,
        bool byChannel
    )
    {
        var text = TextFile.Read(files, data, anyCodePage: true);
        var skipLines = Count(header, "ASCII Infos", "SkipLines");
        var skipColumns = Count(header, "ASCII Infos", "SkipColumns");
        var values = Enumerable.Range(0, channels).Select(_ => new List<double>()).ToArray();
        var line = 0;
        var row = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            var cells = text.AsSpan(range);
            if (++line <= skipLines || cells.IsWhiteSpace())
            {
                continue;
            }

            var column = -skipColumns;
            foreach (var cell in cells.SplitAny(' ', '\t'))
            {
                if (!cells[cell].IsEmpty && column++ >= 0)
                {
                    var channel = byChannel ? row : column - 1;
                    var value = HeaderNumber.Parse(cells[cell].ToString());
                    if (channel >= channels || double.IsNaN(value))
                    {
                        throw NotNumbers();
                    }

                    values[channel].Add(value);
                }
            }

            if (!byChannel && column != channels)
            {
                throw NotNumbers();
            }

            row++;
        }

        return values.All(channel => channel.Count == values[0].Count)
            ? (SampleReaders.FromRows([.. values.Select(channel => channel.ToArray())]), values[0].Count)
            : throw FileErrors.Damaged(data, $"its channels differ in length");

        Exception NotNumbers() =>
            FileErrors.Damaged(data, $"line {line} does not hold the numbers of {channels} channels");
    }

    private static long Count(BrainVisionText header, string section, string key) =>
        header.Number(section, key) is > 0 and < Limits.Samples and var value ? (long)value : 0;
}
