using System.Globalization;
using System.IO.Compression;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Fif;

/// <summary>
/// FIF as MNE and Neuromag write it: raw data or epochs, in one file or split over several. Projectors are not applied.
/// </summary>
internal static class FifReader
{
    /// <summary>FIFFV_ROLE_NEXT_FILE.</summary>
    private const int NextFile = 2;

    /// <summary>Trial x channel x time.</summary>
    private const int EpochAxes = 3;

    private static ReadOnlySpan<byte> GzipMagic => [0x1F, 0x8B];

    public static RecordingContent Read(FileSet files, string path)
    {
        List<string> warnings = [];
        var parts = ReadParts(files, path, warnings);
        var info = parts[0].Blocks(FifBlockKind.Info).FirstOrDefault();
        var channels = info is null ? [] : FifChannel.ReadAll(info);
        FifBlock[] All(params FifBlockKind[] kinds) =>
            [.. parts.SelectMany(part => kinds.SelectMany(part.Blocks).Take(1))];
        var raw = All(FifBlockKind.Raw, FifBlockKind.Continuous, FifBlockKind.ShieldedRaw);
        var epochs = All(FifBlockKind.Epochs);
        if (channels.Length == 0 || raw.Length + epochs.Length == 0)
        {
            throw FileErrors.Refused(
                path,
                $"it holds neither raw data nor epochs. Give a file that MNE saved from Raw or Epochs."
            );
        }

        var rate = info!.Tag(FifTagKind.Rate)?.Number() ?? double.NaN;
        ChannelHeader[] headers = [.. channels.Select(channel => channel.Header)];
        var content = RecordingContent.WithoutSamples(path, "FIF") with
        {
            Channels = headers,
            Rate = rate,
            Warnings = warnings,
        };
        return raw.Length > 0
            ? WithRaw(content, raw, parts[0], [.. channels.Select(channel => channel.Range * channel.Calibration)])
            : WithEpochs(content, epochs, [.. channels.Select(channel => channel.Calibration)]);
    }

    private static bool NamesNextFile(FifBlock reference) => reference.Tag(FifTagKind.Role)?.Number() == NextFile;

    /// <summary>
    /// Gzip ends with a checksum and the length in 32 bits, which is enough for FIF's parts of at most 2 GB.
    /// </summary>
    private static ByteSource Unpacked(FileSet files, string path)
    {
        var bytes = files.OpenBytes(path);
        Stream Inflate() => new GZipStream(new ByteStream(bytes, 0, bytes.Length), CompressionMode.Decompress);
        if (!GzipMagic.SequenceEqual(bytes.Head(GzipMagic.Length)))
        {
            return bytes;
        }

        var length = bytes.Integer(bytes.Length - sizeof(uint), sizeof(uint));
        var checksum = (uint)bytes.Integer(bytes.Length - 2 * sizeof(uint), sizeof(uint));
        return files.Hold(new InflatedBytes(path, length, bytes.Length, Inflate, checksum));
    }

    private static List<FifBlock> ReadParts(FileSet files, string path, List<string> warnings)
    {
        List<FifBlock> parts = [FifBlock.Read(Unpacked(files, path), warnings)];
        while (parts[^1].Blocks(FifBlockKind.Reference).FirstOrDefault(NamesNextFile) is { } reference)
        {
            var usual = FormattableString.Invariant($"{path[..^Path.GetExtension(path).Length]}-{parts.Count}.fif");
            var named = Companions.FolderOf(path) + reference.Tag(FifTagKind.FileName)?.Text().Split('/', '\\')[^1];
            var next = new[] { named, usual }.FirstOrDefault(name => files.Exists(name) && !files.Paths.Contains(name))
                ?? throw FileErrors.Refused(
                    path,
                    $"it continues in another file, which is missing. Put that part beside it, as {usual}."
                );
            parts.Add(FifBlock.Read(Unpacked(files, next), warnings));
        }

        return parts;
    }

    /// <summary>Buffers of time x channel follow one another; a skip between two is a gap.</summary>
    private static RecordingContent WithRaw(RecordingContent content, FifBlock[] raw, FifBlock root, double[] gains)
    {
        var buffers = new List<RawArray>();
        var segments = new List<Segment>();
        var first = raw[0].Tag(FifTagKind.FirstSample)?.Number() ?? 0;
        var samples = 0L;
        var clock = 0.0;
        var skippedBuffers = 0.0;
        var skippedSamples = 0.0;
        foreach (var tag in raw.SelectMany(block => block.Tags))
        {
            skippedBuffers += tag.Kind == FifTagKind.SkippedBuffers ? Count(tag) : 0;
            skippedSamples += tag.Kind == FifTagKind.SkippedSamples ? Count(tag) : 0;
            if (tag.Kind != FifTagKind.Buffer || tag.Size == 0)
            {
                continue;
            }

            var (length, rest) = Math.DivRem(tag.Size, gains.Length * tag.ValueType.Size);
            buffers.Add(
                rest == 0
                    ? new RawArray(tag.Bytes, tag.Start, tag.ValueType, [length, gains.Length])
                    : throw FileErrors.Damaged(tag.Bytes.Path, $"a buffer does not fit its {gains.Length} channels")
            );
            var gap = skippedBuffers * length + skippedSamples;
            if (samples == 0)
            {
                first += gap;
            }
            else
            {
                clock += gap;
            }

            if (samples == 0 || gap > 0)
            {
                segments.Add(new Segment(samples, 0, clock / content.Rate));
            }

            segments[^1] = segments[^1] with { Length = segments[^1].Length + length };
            samples += length;
            clock += length;
            skippedBuffers = 0;
            skippedSamples = 0;
        }

        // MNE marks where it joined two recordings.
        var events = ReadAnnotations(root, first / content.Rate);
        double SampleAt(double time)
        {
            var at = segments.FindLast(segment => segment.Time <= time);
            return at.Start + Math.Min(at.Length, (time - at.Time) * content.Rate);
        }

        var joins = events
            .Where(item => item.Label.StartsWith("EDGE", StringComparison.OrdinalIgnoreCase))
            .Select(item => SampleAt(item.Onset));
        return content with
        {
            Samples = samples,
            Read = SampleReaders
                .Joined(buffers.Select(buffer => (long)buffer.Shape[0]), index =>
                    SampleReaders.Interleaved(buffers[index])
                )
                .Scaled(gains),
            Segments = Segmentation.Split(segments, joins, content.Rate),
            Events = events,
        };

        static double Count(FifTag tag) => tag.Number() is > 0 and <= int.MaxValue and var count ? count : 0;
    }

    /// <summary>
    /// Their times count from the start of the acquisition, which may be before the first sample that was kept.
    /// </summary>
    private static RecordedEvent[] ReadAnnotations(FifBlock root, double firstTime)
    {
        var block = root.Blocks(FifBlockKind.Annotations).FirstOrDefault();
        var onsets = block?.Tag(FifTagKind.Onsets)?.Numbers() ?? [];
        var ends = block?.Tag(FifTagKind.Ends)?.Numbers() ?? [];
        return
        [
            .. onsets
                .Zip(ends, block?.Tag(FifTagKind.Comment)?.Names() ?? [])
                .Where(item => double.IsFinite(item.First + item.Second + firstTime))
                .Select(item => new RecordedEvent(
                    item.First - firstTime,
                    Math.Max(0, item.Second - item.First),
                    item.Third
                )),
        ];
    }

    private static RecordingContent WithEpochs(RecordingContent content, FifBlock[] epochs, double[] gains)
    {
        RawArray[] stacks =
        [
            .. epochs.Select(block => block.Tag(FifTagKind.Epoch) is { } tag ? ReadStack(tag) : throw Unfit()),
        ];
        var length = stacks[0].Shape[2];
        var trials = stacks.Sum(stack => (long)stack.Shape[0]);
        Limits.Check(content.Path, trials, Limits.Events, "trials");
        if (stacks.Any(stack => stack.Length == 0 || stack.Shape[1] != gains.Length || stack.Shape[2] != length))
        {
            throw Unfit();
        }

        var start =
            epochs[0].Tag(FifTagKind.FirstSample)?.Number() is { } first && double.IsFinite(first)
                ? first / content.Rate
                : 0;
        SampleReader[] readers = [.. stacks.Select(SampleReaders.ByChannel)];
        return content with
        {
            Samples = trials * length,
            Read = SampleReaders
                .Joined(stacks.Select(stack => (long)stack.Shape[0] * length), index => readers[index])
                .Scaled(gains),
            Segments = Segmentation.OfTrials((int)trials, length, content.Rate),
            Trials = new TrialLayout(
                start,
                [
                    .. epochs
                        .Zip(stacks, (block, stack) => TrialLabels(block, stack.Shape[0]))
                        .SelectMany(labels => labels),
                ]
            ),
        };

        // A matrix ends with its sizes, fastest axis first, and then their number.
        RawArray ReadStack(FifTag tag)
        {
            const int TailWords = EpochAxes + 1;
            long FromEnd(int word) =>
                tag.Bytes.Integer(tag.Start + tag.Size - FifTag.WordBytes * word, FifTag.WordBytes, bigEndian: true);

            long[] tail = [.. Enumerable.Range(1, TailWords).Select(FromEnd)];
            if (tail[0] != EpochAxes)
            {
                throw Unfit();
            }

            var stack = new RawArray(tag.Bytes, tag.Start, tag.ValueType, tail[1..]);
            return stack.Length * tag.ValueType.Size + TailWords * FifTag.WordBytes == tag.Size ? stack : throw Unfit();
        }

        Exception Unfit() => FileErrors.Damaged(content.Path, $"its epochs are missing, or do not fit its channels");
    }

    /// <summary>
    /// Each trial has three numbers, the last its code; the codes' names are listed as "left:1;right:2".
    /// </summary>
    private static IEnumerable<string> TrialLabels(FifBlock epochs, int trials)
    {
        var events = epochs.Blocks(FifBlockKind.Events).FirstOrDefault();
        var list = events?.Tag(FifTagKind.EventList)?.Numbers() ?? [];
        var names = (events?.Tag(FifTagKind.Comment)?.Text() ?? "")
            .Split(';')
            .Where(pair => pair.Contains(':', StringComparison.Ordinal))
            .ToLookup(pair => pair[(pair.LastIndexOf(':') + 1)..], pair => pair[..pair.LastIndexOf(':')]);
        return list.Length == FifTag.NumbersInAnEvent * trials
            ? list.Chunk(FifTag.NumbersInAnEvent)
                .Select(item => item[^1].ToString(CultureInfo.InvariantCulture))
                .Select(code => names[code].FirstOrDefault(code))
            : Enumerable.Repeat("", trials);
    }
}
