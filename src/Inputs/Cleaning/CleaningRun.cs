using System.Collections.Concurrent;
using Polyad.Formats.Sources;
using Polyad.Inputs.Recordings;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Cleaning;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Cleaning;

/// <summary>One open run while it is being cleaned. It holds a sample of its windows, and streams the rest.</summary>
internal sealed class CleaningRun : IDisposable
{
    private const int WindowsAtOnce = 60;

    private readonly RunSource source;
    private readonly Recording raw;
    private readonly ConcurrentDictionary<int, bool> notFinite = [];
    private int[] rows = [];

    private WindowPlace[] places = [];

    public CleaningRun(RunSource source, IFileSource files)
    {
        this.source = source;

        // Excluding a channel offers it even at another rate, which an ECG often has.
        raw = (source with { Excluded = ["*"] }).Open(files);
    }

    public IReadOnlyList<Channel> Channels => raw.Channels;

    public double LongestSeconds => raw.Segments.Max(segment => segment.Length) / raw.Rate;

    public Fault?[] Faults { get; private set; } = [];

    public bool IsNoise { get; private set; }

    public string? Unusable { get; set; }

    /// <summary>Calm windows from all over the run; null if it is unusable.</summary>
    public RunSample? Calm { get; private set; }

    public string Path => source.Path;

    /// <summary>Reads up to so many windows to find the bad channels, and keeps some of them.</summary>
    public void Examine(CleaningRows layout, CleanSubject task, int examined, int kept)
    {
        rows = layout.In(raw);
        var copy = CopyOf(layout);
        var seconds = layout.WindowLength / WorkingCopy.Rate;
        places =
        [
            .. copy.Places()
                .Where(place => !source.BadSpans.Any(span => span.From < place.Time + seconds && span.To > place.Time)),
        ];
        Windows sample;
        try
        {
            sample = copy.Read(Windows.Spread(places, examined));
        }
        catch (InputException damage)
        {
            Faults = [.. layout.Judged.Select((channel, row) => KnownFault(channel, rows[row], task))];
            Unusable = damage.Message;
            return;
        }

        Channel[] judged = layout.Judged;
        Fault?[] known = [.. judged.Select((channel, row) => KnownFault(channel, rows[row], task))];
        var verdict = BadChannels.Find(sample, layout.Cap, known);
        IsNoise = verdict.IsNoise;
        Faults = [.. verdict.Faults.Select((fault, row) => Names(task.MarkedGood, judged[row]) ? known[row] : fault)];

        var good = BadChannels.Good(Faults);
        if (2 * good.Length < judged.Length)
        {
            var bad = Words.Number(judged.Length - good.Length);
            Unusable =
                Faults.Contains(Fault.Flat) && good.Length == 0
                    ? $"{Path} is flat in most or all of its channels."
                    : $"{bad} of the {Words.Count(judged.Length, "channel")} of {Path} are bad or missing.";
            return;
        }

        var calm = LoudWindows.Calm(sample.Swings(), good, LoudWindows.BeyondBlinks);
        int[] others = [.. Enumerable.Range(judged.Length, rows.Length - judged.Length).Where(row => rows[row] >= 0)];
        Calm = new RunSample(sample.Pick(Windows.Spread(calm, kept)), [.. good, .. others]);
    }

    /// <summary>What was found, after a pass through the whole run if frames or components are taken from it.</summary>
    /// <param name="removal">Rows x rows; null if no component is removed.</param>
    public RunCleaning Finish(CleaningRows layout, Matrix? removal, bool findsLoud)
    {
        BadChannel[] bad =
        [
            .. Faults
                .Index()
                .Where(row => row.Item is not null)
                .Select(row => new BadChannel(layout.Judged[row.Index].Name, row.Item!.Value)),
        ];
        var result = new RunCleaning(Path, bad) { Unusable = Unusable };
        if (Unusable is not null || places.Length == 0 || (removal is null && !findsLoud))
        {
            return result;
        }

        var good = BadChannels.Good(Faults);
        var before = layout.AgainstAverage(good);
        var after = removal is null ? before : before.Times(removal);
        var taken = Matrix.Create(before.Rows, before.Columns, (row, column) =>
            before[row, column] - after[row, column]
        );
        var copy = CopyOf(layout);
        List<Matrix> swings = [];
        List<double> shares = [];
        foreach (var part in places.Chunk(WindowsAtOnce))
        {
            var windows = copy.Read(part);
            var left = windows.Times(after);
            swings.Add(left.Swings().Transpose());
            shares.AddRange(
                Power(windows.Times(taken)).Zip(Power(left), (gone, kept) => gone > 0 ? gone / (gone + kept) : 0)
            );
        }

        var seconds = layout.WindowLength / WorkingCopy.Rate;
        var loud = findsLoud
            ? LoudWindows.Find(Matrix.Stack(swings).Transpose(), [.. Enumerable.Range(0, good.Length)])
            : [];
        return result with
        {
            Loud = Joined(loud.Zip(places).Where(pair => pair.First).Select(pair => pair.Second.Time), seconds),
            Times = [.. places.Select(place => place.Time + seconds / 2)],
            Removed = [.. shares],
        };
    }

    public void Dispose() => raw.Dispose();

    private static bool Names(string[] names, Channel channel) =>
        names.Any(name => ChannelChoice.Matches(name, channel.Name));

    private static IEnumerable<double> Power(Windows windows)
    {
        var amplitudes = windows.Amplitudes();
        return Enumerable
            .Range(0, windows.Count)
            .Select(window => amplitudes.Column(window).Sum(value => value * value));
    }

    private static Interval[] Joined(IEnumerable<double> starts, double seconds)
    {
        // The working copy has a clock of its own, whose rounding must not cost the frame beside a window.
        const double Slack = 0.5 / WorkingCopy.Rate;
        List<Interval> spans = [];
        foreach (var start in starts)
        {
            if (spans is [.., var last] && start <= last.To + 2 * Slack)
            {
                spans[^1] = last with { To = start + seconds - Slack };
            }
            else
            {
                spans.Add(new Interval(start + Slack, start + seconds - Slack));
            }
        }

        return [.. spans];
    }

    /// <summary>Made for each pass, so that a subject's many runs do not all keep their filters' buffers.</summary>
    private WorkingCopy CopyOf(CleaningRows layout)
    {
        var finite = new FiniteRecording(raw, Path, [.. source.BadSpans.Select(span => (span.From, span.To))])
        {
            Tolerate = channel => notFinite[channel] = true,
        };
        return new WorkingCopy(finite, rows, layout.WindowLength, layout.Crop is var (from, to) ? (from, to) : null);
    }

    private Fault? KnownFault(Channel channel, int index, CleanSubject task)
    {
        if (index < 0)
        {
            return Fault.Missing;
        }

        if (notFinite.ContainsKey(index))
        {
            return Fault.NotFinite;
        }

        var isMarked = Names(task.MarkedBad, channel) || (task.Interpolates && raw.Channels[index].IsBad);
        return isMarked && !Names(task.MarkedGood, channel) ? Fault.Marked : null;
    }
}
