using Polyad.Formats.Content;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.Egi;

/// <summary>Net Station's Metafile Format (.mff): a folder of signal files and the XML that describes them.</summary>
internal static class MffReader
{
    public static RecordingContent Read(FileSet files, string path)
    {
        var folder = new MffFolder(files, path);
        var (eeg, info) = folder.FindSignal("EEG")
            ?? throw FileErrors.Refused(path, $"it holds no EEG. Name the .mff folder of the recording itself.");
        if (eeg.Rate == 0)
        {
            throw FileErrors.Damaged(path, $"it gives a sampling rate of 0 Hz");
        }

        var timeline = new MffTimeline(folder, eeg);
        List<string> warnings = eeg.IsCutShort
            ? ["it is cut short (truncated), so only its whole blocks were read."]
            : [];
        var areTrials = AreTrials(timeline.Epochs, eeg.Rate);
        var epochs = areTrials ? UsableTrials(path, timeline.Epochs, warnings) : timeline.Epochs;
        int[] blocks = [.. epochs.SelectMany(epoch => Enumerable.Range(epoch.FirstBlock, epoch.Blocks))];
        long[] lengths = [.. blocks.Select(block => eeg.Lengths[block])];

        var channels = MffChannels.OfNet(folder, eeg.Channels);
        var gains = MffChannels.Gains(info, eeg.Channels);
        Func<int, SampleReader> blockReader = eeg.Block;
        if (FindPhysiology(folder, eeg, warnings) is { } physiology)
        {
            channels = [.. channels, .. MffChannels.OfPhysiology(folder, physiology.Channels)];
            gains = [.. gains, .. Enumerable.Repeat(1.0, physiology.Channels)];
            blockReader = block => Together(eeg, physiology, block);
        }

        var read = SampleReaders.Joined(lengths, index => blockReader(blocks[index])).Scaled(gains);
        var content = new RecordingContent(path, "EGI MFF", channels, eeg.Rate, lengths.Sum(), read)
        {
            Warnings = warnings,
        };
        return areTrials ? AsTrials(content, epochs) : AsStretches(content, timeline);
    }

    private static bool AreTrials(List<MffEpoch> epochs, double rate) =>
        epochs is [{ Category: { } first }, _, ..]
        && epochs.All(epoch => epoch.Samples == epochs[0].Samples)
        && epochs.All(epoch => epoch.Category is { } category && Math.Abs(category.Zero - first.Zero) * rate < 1);

    private static List<MffEpoch> UsableTrials(string path, List<MffEpoch> epochs, List<string> warnings)
    {
        var usable = epochs.FindAll(epoch => !epoch.Category!.IsBad);
        if (usable.Count == 0)
        {
            throw FileErrors.Refused(path, $"all its segments are marked bad. Use the recording before segmentation.");
        }

        if (usable.Count < epochs.Count)
        {
            var bad = epochs.Count - usable.Count;
            warnings.Add(Invariant($"{bad} of its {epochs.Count} segments are marked bad, and were left out."));
        }

        if (usable.Exists(epoch => epoch.Category!.IsAverage))
        {
            warnings.Add("its segments are averages, each of which is read as one trial.");
        }

        return usable;
    }

    private static RecordingContent AsTrials(RecordingContent content, List<MffEpoch> epochs)
    {
        var samplesBeforeZero = Math.Round(epochs[0].Category!.Zero * content.Rate);
        string[] labels = [.. epochs.Select(epoch => epoch.Category!.Name)];
        return content with
        {
            Segments = Segmentation.OfTrials(epochs.Count, epochs[0].Samples, content.Rate),
            Trials = new TrialLayout(-samplesBeforeZero / content.Rate, labels),
        };
    }

    /// <summary>Segments that differ in length or timing get an event at each time 0.</summary>
    private static RecordingContent AsStretches(RecordingContent content, MffTimeline timeline)
    {
        var segments = timeline.Segments();
        var events = timeline.ReadEvents();
        foreach (var (epoch, segment) in timeline.Epochs.Zip(segments))
        {
            if (epoch.Category is { } category)
            {
                events.Add(
                    category.IsBad
                        ? new RecordedEvent(segment.Time, segment.Length / content.Rate, "BAD segment")
                        : new RecordedEvent(segment.Time + category.Zero, 0, category.Name)
                );
            }
        }

        return content with
        {
            Segments = segments,
            Events = events,
        };
    }

    /// <summary>Some versions of Net Station leave the last sample of this signal out, which is let pass.</summary>
    private static MffSignal? FindPhysiology(MffFolder folder, MffSignal eeg, List<string> warnings)
    {
        if (folder.FindSignal("PNSData")?.Signal is not { } physiology)
        {
            return null;
        }

        if (
            physiology.Rate == eeg.Rate
            && physiology.Lengths.SkipLast(1).SequenceEqual(eeg.Lengths.SkipLast(1))
            && eeg.Lengths[^1] - physiology.Lengths[^1] is 0 or 1
        )
        {
            return physiology;
        }

        warnings.Add("its physiological channels differ from the EEG in rate or length, and were left out.");
        return null;
    }

    /// <summary>The EEG's channels, then the others, whose missing last sample is 0.</summary>
    private static SampleReader Together(MffSignal eeg, MffSignal physiology, int block)
    {
        var readEeg = eeg.Block(block);
        var readPhysiology = physiology.Block(block);
        return (channels, start, count, destination) =>
        {
            var present = (int)Math.Min(count, physiology.Lengths[block] - start);
            for (var row = 0; row < channels.Length; row++)
            {
                var values = destination.Slice(row * count, count);
                if (channels[row] < eeg.Channels)
                {
                    readEeg([channels[row]], start, count, values);
                    continue;
                }

                readPhysiology([channels[row] - eeg.Channels], start, present, values);
                values[present..].Clear();
            }
        };
    }
}
