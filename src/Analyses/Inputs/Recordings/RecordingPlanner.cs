using Polyad.Analyses.Inputs.Files;
using Polyad.Analyses.Studies;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Signals.Filters;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Inputs.Recordings;

/// <summary>Checks recordings against the settings, from their headers.</summary>
internal sealed class RecordingPlanner(InputRequest request, List<string> warnings)
{
    private InputSettings Input => request.Input;

    public SubjectRecordings[] Plan(FoundSubject[] subjects, IFileSource files)
    {
        Refusal.IfSet("input", Input, "applies only to finished tensors, not to recordings", "frequencies", "missing", "mask");
        RunHeader[][] headers = [.. subjects.Select(subject => ReadHeaders(subject, files))];
        var chosen = Choose(headers);
        Channel[][] placed = [.. subjects.Select((subject, index) => Placed(subject, headers[index][0], chosen[index], files))];
        return WithEpochs([.. subjects.Select((subject, index) => Plan(subject.Name, headers[index], placed[index]))]);
    }

    public SubjectRecordings Plan(string name, Recording recording)
    {
        RunHeader[] runs = [RunHeader.Of(new RunSource(name), [], recording)];
        return WithEpochs([Plan(name, runs, Choose([runs])[0])])[0];
    }

    private RunHeader[] ReadHeaders(FoundSubject subject, IFileSource files)
    {
        var (events, labels) = (subject.EachRun("input.events", Input.Events, files), subject.EachRun("input.labels", Input.Labels, files));
        return
        [
            .. subject.Runs.Select(
                (run, index) => RunHeader.Read(RunSource.Of(run, Input, request.Preprocess), events?[index], labels?[index], files)),
        ];
    }

    private Channel[][] Choose(RunHeader[][] subjects)
    {
        RunHeader[] all = [.. subjects.SelectMany(runs => runs)];
        warnings.AddRange(all.SelectMany(run => run.Outline.Warnings));
        ChannelChoice.CheckExcluded(Input, [.. all.SelectMany(run => run.Outline.Channels)]);
        if (request.SameChannels && subjects.Length > 1)
        {
            return [.. Enumerable.Repeat(Common(all, "subjects"), subjects.Length)];
        }

        // Subjects that happen to have the same channels still get them in the same order.
        Channel[][] own = [.. subjects.Select(runs => Common(runs, "runs of one subject"))];
        return [.. own.Select(channels => own.First(other => other.Length == channels.Length && !Keys(other).Except(Keys(channels)).Any()))];

        static IEnumerable<string> Keys(Channel[] channels) => channels.Select(channel => Channel.Key(channel.Name));

        Channel[] Common(RunHeader[] runs, string who) =>
            ChannelChoice.Common(Input, [.. runs.Select(run => (run.Source.Path, run.Outline.Channels))], who, warnings);
    }

    /// <summary>With this subject's own positions.</summary>
    private Channel[] Placed(FoundSubject subject, RunHeader run, Channel[] chosen, IFileSource files)
    {
        var inFile = run.Outline.Channels;
        var positions = Input.Positions is null
            ? [.. inFile.Select(channel => channel.Position)]
            : PositionTable.Read(files, subject.One("input.positions", Input.Positions, files), [.. inFile.Select(channel => channel.Name)]);
        var byName = inFile.Select(channel => Channel.Key(channel.Name)).Zip(positions).DistinctBy(pair => pair.First).ToDictionary();
        return [.. chosen.Select(channel => channel with { Position = byName[Channel.Key(channel.Name)] })];
    }

    private SubjectRecordings Plan(string name, RunHeader[] runs, Channel[] chosen)
    {
        var first = runs[0].Outline;
        if (request.Preprocess.Resample is null
            && runs.FirstOrDefault(run => Math.Abs(run.Outline.Rate - first.Rate) > 1e-9 * first.Rate) is { } other)
        {
            throw Refusal.Of(
                $"{name} has runs at two rates: {runs[0].Source.Path} at {first.Rate} Hz, {other.Source.Path} at {other.Outline.Rate} Hz",
                "Set preprocess.resample to bring them to one.");
        }

        var preprocessing = new Preprocessing(chosen, request.Preprocess with { Reject = null });
        Recording[] signals = [.. runs.Select(run => preprocessing.Apply(run.Outline, run.Source.Path))];
        var workingBytes = runs.Max(run => CheckFilters(run, preprocessing)) * chosen.Length;
        var source = new SignalSource(
            [.. runs.Select(run => run.Source)], preprocessing, [.. runs.SelectMany(run => run.Paths).Distinct()], workingBytes);
        RunLayout[] layouts =
        [
            .. runs.Zip(
                signals, (run, signal) => new RunLayout(run.Source.Path, [.. signal.Segments], run.Events, BadSpans(run), run.Trials)),
        ];
        return new SubjectRecordings(name, source, [.. signals[0].Channels], signals[0].Rate, layouts) { Threshold = request.Preprocess.Reject };
    }

    /// <summary>Warns of a filter that is longer than its signal, and returns the bytes that the filters need for each channel.</summary>
    private long CheckFilters(RunHeader run, Preprocessing preprocessing)
    {
        var (outline, filters) = (run.Outline, preprocessing.Filters(run.Outline.Rate, run.Source.Path));
        var (taps, samples) = (filters.Select(filter => filter.Taps.Length).Append(0).Max(), outline.Segments.Max(segment => segment.Length));
        if (taps > samples)
        {
            warnings.Add(FormattableString.Invariant(
                $"{run.Source.Path}: a filter of {taps / outline.Rate:0.##} s works poorly on only {samples / outline.Rate:0.##} s of signal."));
        }

        return filters.Sum(filter => new FilteredRecording(outline, filter).BytesPerChannel);
    }

    private Interval[] BadSpans(RunHeader run)
    {
        // An event that starts trials is a condition, even if it is called "bad".
        string[] conditions = [.. request.Epochs?.Events ?? [], .. request.Epochs?.Classes?.Values.SelectMany(labels => labels) ?? []];
        return
        [
            .. run.Annotations
                .Where(item => (Input.BadSpans ?? ["bad*"]).Any(pattern => ChannelChoice.Matches(pattern, item.Label))
                    && TrialClasses.Matching(item.Label, conditions) is [])
                .Select(item => new Interval(item.Onset, item.Onset + Math.Max(item.Duration, 1 / run.Outline.Rate))),
        ];
    }

    private SubjectRecordings[] WithEpochs(SubjectRecordings[] subjects)
    {
        if (request.Epochs is not { } epochs)
        {
            Refusal.IfSet("input", Input, "applies only to an analysis of trials", "labels");
            return subjects;
        }

        var classes = new TrialClasses(epochs, [.. subjects.SelectMany(EpochFinder.Labels)], request.ClassesMayBeAbsent);
        return [.. subjects.Select(subject => subject with { Epochs = EpochFinder.Find(subject, epochs, classes) })];
    }
}
