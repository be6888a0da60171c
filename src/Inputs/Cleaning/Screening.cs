using Polyad.Inputs.Files;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Reports;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Cleaning;

/// <summary>The workflow of <c>[clean]</c>: cleans every subject, and leaves out those who lose too much.</summary>
internal sealed class Screening
{
    private readonly InputRequest request;
    private readonly CleanSettings settings;

    private Screening(InputRequest request)
    {
        this.request = request;
        settings = request.Clean!;
    }

    /// <summary>The subjects who stay, cleaned. It notes a <see cref="CohortQuality"/> on the job.</summary>
    /// <param name="lostTime">Gives the fraction of its frames or trials that a cleaned subject loses.</param>
    public static async Task<SubjectRecordings[]> RunAsync(
        SubjectInputs inputs,
        Job job,
        Func<SubjectRecordings, Task<double>> lostTime
    )
    {
        if (inputs.Request.Clean is null)
        {
            return inputs.Recordings;
        }

        var screening = new Screening(inputs.Request);
        var cleanings = await job.RunAllAsync(
            inputs.Recordings.Select(subject => CleaningRequest.TaskOf(subject, inputs.Request, job.Files))
        );
        var usable = cleanings.Where(cleaning => cleaning.UsedRuns().Any()).ToArray();
        var noiseIsRare = 2 * usable.Count(cleaning => cleaning.IsNoise) <= usable.Length;
        SubjectQuality[] judged =
        [
            .. inputs.Recordings.Zip(cleanings, (subject, cleaning) => screening.Judge(subject, cleaning, noiseIsRare)),
        ];

        // Each is timed on their own channels first, so that one who is left out costs the others none.
        var subjects = await Task.WhenAll(judged.Select(subject => screening.TimeAsync(subject, lostTime)));
        SubjectQuality[] used = [.. subjects.Where(subject => subject.IsUsed)];
        var unread = inputs.Unusable.Select(subject => new SubjectQuality(subject.Name)
        {
            Reason = subject.Reason,
            LostTime = 1,
        });
        SubjectQuality[] all = [.. subjects.Concat(unread).OrderBy(subject => subject.Name, NaturalOrder.Instance)];
        if (used.Length == 0)
        {
            throw new InputException(
                Words.Paragraph([
                    "No subject is left after [clean].",
                    .. all.Take(3).Select(subject => $"{subject.Name}: {subject.Reason}"),
                ])
            );
        }

        job.Note(
            new CohortQuality(
                screening.settings,
                all,
                [.. CleaningWarnings.Of(all, inputs.Request), .. new Imbalance(inputs, used).Warnings()]
            )
        );
        return [.. used.Select(subject => screening.Cleaned(subject, inputs.Request.SameChannels ? used : [subject]))];
    }

    private SubjectQuality Judge(SubjectRecordings subject, SubjectCleaning cleaning, bool noiseIsRare)
    {
        var quality = new SubjectQuality(subject.Name) { Recordings = subject, Cleaning = cleaning };
        if (!cleaning.UsedRuns().Any())
        {
            var worst = (double)cleaning.Runs.Max(run => run.Bad.Length) / quality.Channels.Length;
            return quality with { Reason = cleaning.Runs[0].Unusable, LostChannels = worst, LostTime = 1 };
        }

        if (cleaning.IsNoise && noiseIsRare)
        {
            var paths = Words.List(cleaning.UsedRuns().Select(run => run.Path));
            return quality with
            {
                Reason = $"The signals of {paths} look like noise, unlike the other subjects'.",
                LostTime = 1,
            };
        }

        var conditions = subject.Facts.RunConditions.Zip(cleaning.Runs).Where(run => run.First is not null);
        if (
            conditions
                .GroupBy(run => run.First, run => run.Second)
                .FirstOrDefault(runs => runs.All(run => run.Unusable is not null)) is
            { } gone
        )
        {
            return quality with
            {
                Reason = $"Nothing is left of the condition {gone.Key}. {gone.First().Unusable}",
                LostTime = 1,
            };
        }

        var lost =
            settings.BadChannels == BadChannelAction.Keep
                ? 0
                : cleaning.UsedRuns().Max(run => run.Bad.Select(bad => bad.Name).Union(cleaning.Dropped).Count());
        var fraction = (double)lost / quality.Channels.Length;
        return quality with { LostChannels = fraction, Reason = Excess(fraction, "channels") };
    }

    private async Task<SubjectQuality> TimeAsync(SubjectQuality subject, Func<SubjectRecordings, Task<double>> lostTime)
    {
        if (!subject.IsUsed)
        {
            return subject;
        }

        try
        {
            var fraction = await lostTime(Cleaned(subject, [subject]));
            return subject with
            {
                LostTime = fraction,
                Reason = Excess(fraction, subject.Recordings!.Epochs is null ? "frames" : "trials"),
            };
        }
        catch (InputException nothingLeft)
        {
            return subject with { LostTime = 1, Reason = nothingLeft.Message };
        }
    }

    private string? Excess(double fraction, string what) =>
        fraction > settings.MaxLost
            ? $"{Words.Percent(fraction)} of the {what} are lost, "
                + $"and clean.max_lost allows {Words.Percent(settings.MaxLost)}."
            : null;

    /// <param name="together">The subjects who must keep the same channels.</param>
    private SubjectRecordings Cleaned(SubjectQuality subject, SubjectQuality[] together)
    {
        var dropped = request.ChannelsAreFixed ? [] : together.SelectMany(other => other.Cleaning.Dropped);
        return subject.Recordings!.After(subject.Cleaning, dropped.Select(Channel.Key).ToHashSet());
    }
}
