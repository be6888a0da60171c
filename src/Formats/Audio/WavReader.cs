using System.Text;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;

namespace Polyad.Formats.Audio;

/// <summary>WAV and RF64 with whole or floating-point samples. Full scale is 1.</summary>
internal static class WavReader
{
    // A RIFF chunk is a name, a length, and its content padded to an even length. The file is one, of the form WAVE.
    private const int NameBytes = 4;
    private const int ChunkHeaderBytes = NameBytes + sizeof(uint);
    private const int FirstChunk = ChunkHeaderBytes + NameBytes;
    private const int MostChunks = 4096;

    // The "fmt " chunk: WAVEFORMATEX, and the SubFormat of WAVEFORMATEXTENSIBLE, which begins with a format tag.
    private const int FormatTagOffset = 0;
    private const int ChannelsOffset = 2;
    private const int SamplesPerSecondOffset = 4;
    private const int BlockAlignOffset = 12;
    private const int BitsPerSampleOffset = 14;
    private const int SubFormatOffset = 24;

    // The "ds64" chunk of RF64 (EBU Tech 3306): the sizes of the file and of the data, in 64 bits each.
    private const int DataSizeOffset = 8;

    // Format tags.
    private const int WholeNumbers = 1;
    private const int FloatingPoint = 3;
    private const int Extensible = 0xFFFE;

    public static RecordingContent Read(ByteSource bytes)
    {
        if (
            bytes.Length < FirstChunk
            || Name(bytes, 0) is not ("RIFF" or "RF64")
            || Name(bytes, ChunkHeaderBytes) != "WAVE"
        )
        {
            throw FileErrors.Refused(bytes.Path, $"it is not a WAV file. Export the sound as WAV (PCM).");
        }

        var format = FindChunk(bytes, "fmt ").Start;
        int Short(int offset) => (int)bytes.Integer(format + offset, sizeof(ushort));

        var coding = Short(FormatTagOffset);
        var channels = Short(ChannelsOffset);
        var rate = bytes.Integer(format + SamplesPerSecondOffset, sizeof(uint));
        var frameBytes = Short(BlockAlignOffset);
        var size = (int)Sizes.BytesForBits(Short(BitsPerSampleOffset));
        var kind = (coding == Extensible ? Short(SubFormatOffset) : coding, size) switch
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

        // A program that streams leaves the length at 0 or at its largest. So does RF64, which gives it in "ds64".
        var (start, stated) = FindChunk(bytes, "data");
        var isKnown = stated is > 0 and < uint.MaxValue;
        if (!isKnown && Name(bytes, FirstChunk) == "ds64")
        {
            stated = bytes.Integer(FirstChunk + ChunkHeaderBytes + DataSizeOffset, sizeof(long));
            isKnown = stated > 0;
        }

        var frames = Math.Min(isKnown ? stated : long.MaxValue, bytes.Length - start) / frameBytes;
        var gain = kind == NumberKind.Real ? 1 : Math.ScaleB(1, 1 - 8 * size);
        var samples = SampleReaders
            .Interleaved(new RawArray(bytes, start, new SampleType(kind, size), [frames, channels]))
            .Scaled([.. Enumerable.Repeat(gain, channels)], kind == NumberKind.Unsigned ? -1 : 0);
        ChannelHeader[] headers = [.. Enumerable.Repeat(new ChannelHeader(""), channels)];
        var isCutShort = isKnown && stated > bytes.Length - start;
        return new RecordingContent(bytes.Path, "WAV", headers, rate, frames, samples)
        {
            Warnings = isCutShort ? ["it is cut short (truncated); what is there was read."] : [],
        };
    }

    private static string Name(ByteSource bytes, long position) =>
        Encoding.Latin1.GetString(bytes.Read(position, NameBytes));

    private static (long Start, long Length) FindChunk(ByteSource bytes, string name)
    {
        long position = FirstChunk;
        for (var count = 0; position + ChunkHeaderBytes <= bytes.Length && count < MostChunks; count++)
        {
            var length = bytes.Integer(position + NameBytes, sizeof(uint));
            if (Name(bytes, position) == name)
            {
                return (position + ChunkHeaderBytes, length);
            }

            position += ChunkHeaderBytes + length + length % 2;
        }

        throw FileErrors.Damaged(bytes.Path, $"it has no \"{name.Trim()}\" chunk");
    }
}
