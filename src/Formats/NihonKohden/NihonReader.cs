using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.NihonKohden;

/// <summary>
/// Nihon Kohden's Neurofax files: samples in the .EEG, names in the .21E and events in the .LOG. The .PNT describes
/// the patient, and is never opened.
/// </summary>
internal static class NihonReader
{
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.StartsWith("EEG-1"u8)
        || head.StartsWith("EEG-2"u8)
        || head.StartsWith("QI-403A"u8)
        || head.StartsWith("DAE-2100"u8);

    public static RecordingContent Read(FileSet files, ByteSource bytes)
    {
        var path = bytes.Path;
        if (FileFormats.Extension(path) != ".eeg")
        {
            throw FileErrors.Refused(path, $"it belongs to a Nihon Kohden recording. Name the .EEG file beside it.");
        }

        List<string> warnings = [];
        var blocks = ReadBlocks(bytes, warnings);
        var codes = blocks[0].Electrodes;
        var rate = blocks[0].Rate;
        var electrodes = ReadElectrodes(files, path, warnings);
        ChannelHeader[] channels = [.. codes.Select(electrodes.Describe)];
        StoredSignal[] stored = [.. codes.Select(NihonElectrodes.Stored)];
        long[] lengths = [.. blocks.Select(block => block.Samples)];
        var read = SampleReaders.Joined(lengths, index =>
            new RecordReader(bytes, blocks[index].DataOffset, blocks[index].FrameBytes, 1, stored).Read
        );

        // The log's clock stands still between blocks.
        var ends = SampleReaders.RunningTotals(lengths).Select(end => (double)end);
        return new RecordingContent(path, "Nihon Kohden", channels, rate, lengths.Sum(), read)
        {
            Segments = Segmentation.Split(lengths.Sum(), ends, rate),
            Events = ReadEvents(files, path, warnings),
            Warnings = warnings,
        };
    }

    private static NihonBlock[] ReadBlocks(ByteSource bytes, List<string> warnings)
    {
        var stated = NihonBlock.ReadAll(bytes);
        if (stated.Any(block => block.Samples > block.Room(bytes)))
        {
            warnings.Add("it is cut short (truncated), so only its whole samples were read.");
        }

        NihonBlock[] blocks =
        [
            .. stated
                .Select(block => block with { Samples = Math.Min(block.Samples, block.Room(bytes)) })
                .Where(block => block.Samples > 0 && block.Electrodes.Length > 0),
        ];
        if (blocks.Length == 0)
        {
            throw FileErrors.Damaged(bytes.Path, $"it holds no samples");
        }

        return blocks.All(block => block.Rate == blocks[0].Rate && block.Electrodes.SequenceEqual(blocks[0].Electrodes))
            ? blocks
            : throw FileErrors.Refused(
                bytes.Path,
                $"its channels or its sampling rate change from one block to the next.",
                $"Export each part as an EDF file."
            );
    }

    private static NihonElectrodes ReadElectrodes(FileSet files, string path, List<string> warnings)
    {
        if (Beside(files, path, ".21E", warnings) is { } settings)
        {
            return new NihonElectrodes(TextFile.Read(files, settings, Limits.HeaderBytes, anyCodePage: true));
        }

        warnings.Add("there is no .21E file beside it, so its channels have the amplifier's usual names.");
        return new NihonElectrodes("");
    }

    private static List<RecordedEvent> ReadEvents(FileSet files, string path, List<string> warnings)
    {
        // Other programs write a .log too.
        var log = Beside(files, path, ".LOG", warnings) is { } found ? files.OpenBytes(found) : null;
        if (log is not null && Recognises(log.Head(NihonBlock.DeviceBytes)))
        {
            return NihonLog.Read(log);
        }

        warnings.Add("there is no Nihon Kohden .LOG file beside it, so it has no events.");
        return [];
    }

    private static string? Beside(FileSet files, string path, string extension, List<string> warnings) =>
        Companions.Find(files, path, Path.GetFileNameWithoutExtension(path) + extension, extension, warnings);
}
