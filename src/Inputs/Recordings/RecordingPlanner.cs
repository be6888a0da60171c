using Polyad.Formats.Sources;
using Polyad.Inputs.Files;
using Polyad.Inputs.Settings;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Filters;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Recordings;

/// <summary>Checks recordings against the settings, from their headers.</summary>
internal sealed class RecordingPlanner(InputRequest request, List<string> warnings)
{
    private readonly SpanMarks marks = new(request, warnings);

    private InputSettings Input => request.Input;

    public SubjectRecordings[] Plan(FoundSubject[] subjects, IFileSource files)
    {
        Refusal.IfSet(
            "input",
            Input,
            "applies only to finished tensors, not to recordings",
            "frequencies",
            "missing",
            "mask"
        );
        var headers = Joined([.. subjects.Select(subject => ReadHeaders(subject, files))]);
        var chosen = Choose(headers);
        marks.CheckEvents([.. headers.SelectMany(runs => runs)]);
        MeaningSettings.Check(request, [.. headers.SelectMany(runs => runs)], warnings);
        Channel[][] placed =
        [
            .. subjects.Select((subject, index) => Placed(subject, headers[index][0], chosen[index], files)),
        ];
        SubjectRecordings[] planned =
        [
            .. subjects.Select((subject, index) => Plan(subject.Name, headers[index], placed[index])),
        ];
        foreach (var use in planned.Zip(headers, (subject, runs) => ChannelUse.Of(subject, runs, Input)))
        {
            ChannelLedger.Note(files, use);
            warnings.AddRange(use.Doubts(Input));
        }

        return WithEpochs(planned);
    }

    public SubjectRecordings Plan(string name, Recording recording)
    {
        RunHeader[] runs = [RunHeader.Of(new RunSource(name), [], recording)];
        return WithEpochs([Plan(name, runs, Choose([runs])[0])])[0];
    }

    private RunHeader[] ReadHeaders(FoundSubject subject, IFileSource files)
    {
        var events = subject.EachRun("input.events", Input.Events, files);
        var labels = subject.EachRun("input.labels", Input.Labels, files);
        return
        [
            .. subject.Runs.Select(
                (run, index) => RunHeader.Read(RunSource.Of(run, request), events?[index], labels?[index], Input, files)
            ),
        ];
    }

    /// <summary>With the channels that cleaning will supply.</summary>
    private RunHeader[][] Joined(RunHeader[][] subjects)
    {
        if (!request.SameChannels)
        {
            return [.. subjects.Select(runs => JoinedCaps.Of(runs, request, warnings))];
        }

        var joined = new Queue<RunHeader>(JoinedCaps.Of([.. subjects.SelectMany(runs => runs)], request, warnings));
        return [.. subjects.Select(runs => Array.ConvertAll(runs, _ => joined.Dequeue()))];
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
        return
        [
            .. own.Select(channels =>
                own.First(other => other.Length == channels.Length && !Keys(other).Except(Keys(channels)).Any())
            ),
        ];

        static IEnumerable<string> Keys(Channel[] channels) => channels.Select(channel => Channel.Key(channel.Name));

        Channel[] Common(RunHeader[] runs, string who) =>
            ChannelChoice.Common(
                Input,
                [.. runs.Select(run => (run.Source.Path, run.Outline.Channels))],
                who,
                warnings
            );
    }

    /// <summary>With this subject's own positions.</summary>
    private Channel[] Placed(FoundSubject subject, RunHeader run, Channel[] chosen, IFileSource files)
    {
        var path = Input.Positions is null ? null : subject.One("input.positions", Input.Positions, files);
        var placed = path is null ? run.Outline.Channels : ChannelChoice.Placed(run.Outline.Channels, files, path);
        var byName = placed.ToLookup(channel => Channel.Key(channel.Name));
        warnings.AddRange(
            path is null
                ? []
                : ChannelChoice.Unplaced(chosen.Select(channel => byName[Channel.Key(channel.Name)].First()), path)
        );
        return
        [
            .. from channel in chosen
            let own = byName[Channel.Key(channel.Name)].First()
            select channel with
            {
                Position = own.Position,
                IsPlacedByUser = own.IsPlacedByUser,
            },
        ];
    }

    private SubjectRecordings Plan(string name, RunHeader[] runs, Channel[] chosen)
    {
        var first = runs[0].Outline;
        if (
            request.Preprocess.Resample is null
            && runs.FirstOrDefault(run => Math.Abs(run.Outline.Rate - first.Rate) > 1e-9 * first.Rate) is { } other
        )
        {
            throw Refusal.Of(
                $"{name} has runs at two rates: {runs[0].Source.Path} at {first.Rate} Hz, {other.Source.Path} at {other.Outline.Rate} Hz",
                "Set preprocess.resample to bring them to one."
            );
        }

        var preprocessing = new Preprocessing(
            chosen,
            request.Preprocess with
            {
                Reference = ReferenceFor(chosen),
                Reject = null,
            }
        )
        {
            Pairs = PairsFor(chosen, first),
        };
        runs = [.. runs.Select(run => run with { Source = run.Source with { BadSpans = marks.Of(run, chosen) } })];
        Recording[] signals = [.. runs.Select(run => preprocessing.Apply(run.Outline, run.Source))];
        var workingBytes = runs.Max(run => CheckFilters(run, preprocessing)) * chosen.Length;
        var source = new SignalSource(
            [.. runs.Select(run => run.Source)],
            preprocessing,
            [.. runs.SelectMany(run => run.Paths).Distinct()],
            workingBytes
        );
        RunLayout[] layouts =
        [
            .. runs.Zip(signals, (run, signal) =>
                new RunLayout(run.Source.Path, [.. signal.Segments], run.Events, run.Source.BadSpans, run.Trials)
            ),
        ];
        return new SubjectRecordings(name, source, [.. signals[0].Channels], signals[0].Rate, layouts)
        {
            Threshold = request.Preprocess.Reject,
            IsCleaned = request.Clean is not null,
        };
    }

    /// <summary>
    /// Warns of a filter that is longer than its signal, and returns the bytes that the filters need for each channel.
    /// </summary>
    private long CheckFilters(RunHeader run, Preprocessing preprocessing)
    {
        var outline = run.Outline;
        var filters = preprocessing.Filters(run.Outline.Rate, run.Source.Path);
        var taps = filters.Select(filter => filter.Taps.Length).Append(0).Max();
        var samples = outline.Segments.Max(segment => segment.Length);
        if (taps > samples)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"{run.Source.Path}: a filter of {taps / outline.Rate:0.##} s works poorly on only {samples / outline.Rate:0.##} s of signal."
                )
            );
        }

        return filters.Sum(filter => new FilteredRecording(outline, filter).BytesPerChannel);
    }

    /// <summary>Null unless the reference is bipolar.</summary>
    private string[][]? PairsFor(Channel[] chosen, Recording outline) =>
        request.Preprocess.Reference is [var word] && Spelling.Same(word, "bipolar")
            ? BipolarPairs.Of(
                [.. chosen.Select(channel => channel.Name)],
                outline.Channels.Where(channel => channel.Kind == ChannelKind.Brain).Select(channel => channel.Name),
                name => MeaningSettings.IsMeant(Input, name)
            )
            : null;

    private SubjectRecordings[] WithEpochs(SubjectRecordings[] subjects)
    {
        if (request.Epochs is not { } epochs)
        {
            Refusal.IfSet("input", Input, "applies only to an analysis of trials", "labels");
            return subjects;
        }

        var classes = new TrialClasses(
            epochs,
            [.. subjects.SelectMany(EpochFinder.Labels)],
            request.ClassesMayBeAbsent
        );
        warnings.AddRange(subjects.SelectMany(subject => classes.Warnings(subject.Name, EpochFinder.Labels(subject))));
        return [.. subjects.Select(subject => subject with { Epochs = EpochFinder.Find(subject, epochs, classes) })];
    }

    private string[]? ReferenceFor(Channel[] chosen)
    {
        if (request.Preprocess.Reference is not null || !request.PrefersAverageReference)
        {
            return request.Preprocess.Reference;
        }

        // The average of a few electrodes, or of differences between them, is no neutral reference.
        const int LeastForAverage = 8;
        Channel[] brain = [.. chosen.Where(channel => channel.Kind == ChannelKind.Brain)];
        var areDifferences = 2 * brain.Count(channel => ElectrodeSystem.IsPair(channel.Name)) > brain.Length;
        return brain.Length >= LeastForAverage && !areDifferences ? ["average"] : null;
    }
}
