using System.Globalization;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Text;

namespace Polyad.Formats.Gdf;

/// <summary>
/// The three headers of the General Data Format. Fields have the names that Schlögl's "GDF - A general dataformat for
/// biosignals" gives them.
/// </summary>
internal sealed class GdfHeader
{
    /// <summary>The size of the fixed header, and of each channel's share of the variable header.</summary>
    public const int BlockBytes = 256;

    // The fixed header.
    private const int VersionOffset = 4;
    private const int VersionBytes = 4;
    private const int HeaderLengthOffset = 184;
    private const int RecordCountOffset = 236;
    private const int DurationOffset = 244;
    private const int SignalCountOffset = 252;

    // The versions at which the layout changed. Drafts of version 2 were numbered from 1.90.
    private const double SecondLayout = 1.9;
    private const double RealDuration = 2.21;
    private const double FirstUnknown = 4;

    // Header 3: a tag, a length of three bytes and a value, repeated.
    private const int TagAndLengthBytes = 4;
    private const int EventDescriptionsTag = 1;
    private const int UserCodes = 256;

    private readonly double durationNumerator;
    private readonly double durationDenominator;

    public GdfHeader(ByteSource bytes)
    {
        var version = bytes.Text(VersionOffset, VersionBytes);
        Version = double.TryParse(version, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
        if (Version is not (> 0 and < FirstUnknown))
        {
            throw FileErrors.Refused(
                bytes.Path,
                $"it is of GDF version {FileErrors.Quote(version)}, which cannot be read. Save it as GDF 2 or EDF."
            );
        }

        var isOld = Version < SecondLayout;
        var count = bytes.Integer(SignalCountOffset, isOld ? sizeof(uint) : sizeof(ushort));
        Limits.Check(bytes.Path, count, Limits.Channels, "channels");
        DataOffset = isOld
            ? bytes.Integer(HeaderLengthOffset, sizeof(long))
            : bytes.Integer(HeaderLengthOffset, sizeof(ushort)) * BlockBytes;
        var thirdHeader = BlockBytes * (1 + count);
        if (DataOffset < thirdHeader)
        {
            throw FileErrors.Damaged(bytes.Path, $"its header is too short for its {count} channels");
        }

        bytes.Require(0, DataOffset);
        StatedRecords = bytes.Integer(RecordCountOffset, sizeof(long));

        // A fraction is still known in later versions, as its bytes are no normal floating-point number.
        var isFraction = Version < RealDuration || !double.IsNormal(bytes.Float64(DurationOffset));
        durationNumerator = isFraction ? Word(DurationOffset) : bytes.Float64(DurationOffset);
        durationDenominator = isFraction ? Word(DurationOffset + sizeof(uint)) : 1;
        Signals = GdfSignal.ReadAll(bytes.Part(BlockBytes, BlockBytes * count), isOld);
        RecordBytes = Signals.Sum(signal => signal.BytesPerRecord);
        EventDescriptions = isOld ? [] : ReadEventDescriptions(bytes.Part(thirdHeader, DataOffset - thirdHeader));

        long Word(int offset) => bytes.Integer(offset, sizeof(uint));
    }

    public double Version { get; }

    public long DataOffset { get; }

    /// <summary>Negative while the recording is under way.</summary>
    public long StatedRecords { get; }

    public long RecordBytes { get; }

    public GdfSignal[] Signals { get; }

    /// <summary>What the user called the lowest event codes, by code.</summary>
    public string[] EventDescriptions { get; }

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("GDF "u8);

    public double RateOf(int samplesPerRecord) => samplesPerRecord * durationDenominator / durationNumerator;

    private static string[] ReadEventDescriptions(ByteSource header)
    {
        for (var position = 0L; position + TagAndLengthBytes <= header.Length; )
        {
            var tag = header.Integer(position, 1);
            var length = header.Integer(position + 1, TagAndLengthBytes - 1);
            position += TagAndLengthBytes;
            if (tag == 0 || length > header.Length - position)
            {
                break;
            }

            if (tag == EventDescriptionsTag)
            {
                return
                [
                    .. TextFile.DecodeField(header.Read(position, length)).Split('\0', UserCodes + 1).Take(UserCodes),
                ];
            }

            position += length;
        }

        return [];
    }
}
