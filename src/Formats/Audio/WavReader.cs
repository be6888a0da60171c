using System.Text;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;

namespace Polyad.Formats.Audio;

/// <summary>WAV and RF64 with whole or floating-point samples. Full scale is 1.</summary>
internal static class WavReader
{
    private const int WholeNumbers = 1;
    private const int FloatingPoint = 3;
    private const int Extensible = 0xFFFE;
    private const int MostChunks = 4096;

    public static RecordingContent Read(ByteSource bytes)
    {
        if (bytes.Length < 12 || Name(bytes, 0) is not ("RIFF" or "RF64") || Name(bytes, 8) != "WAVE")
        {
            throw FileErrors.Refused(bytes.Path, $"it is not a WAV file. Export the sound as WAV (PCM).");
        }

        var format = FindChunk(bytes, "fmt ").Start;
        var coding = bytes.Integer(format, 2);
        var channels = (int)bytes.Integer(format + 2, 2);
        var rate = bytes.Integer(format + 4, 4);
        var frameBytes = bytes.Integer(format + 12, 2);
        var size = (int)(bytes.Integer(format + 14, 2) + 7) / 8;
        var kind = (coding == Extensible ? bytes.Integer(format + 24, 2) : coding, size) switch
        {
            (WholeNumbers, 1) => NumberKind.Unsigned,
            (WholeNumbers, 2 or 3 or 4) => NumberKind.Signed,
            (FloatingPoint, 4 or 8) => NumberKind.Real,
            _ => throw FileErrors.Refused(
                bytes.Path,
                $"its sound is compressed, or in an unusual coding. Export it as WAV with 16-bit PCM."
            ),
        };
        if (channels == 0 || frameBytes != channels * size)
        {
            throw FileErrors.Damaged(bytes.Path, $"its channels and its bytes for each frame disagree");
        }

        // A program that streams, and RF64, leave the length at 0 or at its largest.
        var (start, stated) = FindChunk(bytes, "data");
        var isKnown = stated is > 0 and < uint.MaxValue;
        var frames = Math.Min(isKnown ? stated : long.MaxValue, bytes.Length - start) / frameBytes;
        var gain = kind == NumberKind.Real ? 1 : Math.ScaleB(1, 1 - 8 * size);
        var samples = SampleReaders
            .Interleaved(new RawArray(bytes, start, new SampleType(kind, size), [frames, channels]))
            .Scaled([.. Enumerable.Repeat(gain, channels)], kind == NumberKind.Unsigned ? -1 : 0);
        return new RecordingContent(
            bytes.Path,
            "WAV",
            [.. Enumerable.Repeat(new ChannelHeader(""), channels)],
            rate,
            frames,
            samples
        )
        {
            Warnings =
                isKnown && stated > bytes.Length - start
                    ? ["it is cut short (truncated); what is there was read."]
                    : [],
        };
    }

    private static string Name(ByteSource bytes, long position) => Encoding.Latin1.GetString(bytes.Read(position, 4));

    private static (long Start, long Length) FindChunk(ByteSource bytes, string name)
    {
        for (var (position, count) = (12L, 0); position + 8 <= bytes.Length && count < MostChunks; count++)
        {
            var length = bytes.Integer(position + 4, 4);
            if (Name(bytes, position) == name)
            {
                return (position + 8, length);
            }

            position += 8 + length + length % 2;
        }

        throw FileErrors.Damaged(bytes.Path, $"it has no \"{name.Trim()}\" chunk");
    }
}
