using Polyad.Studies;

namespace Polyad.Inputs.Cleaning;

/// <summary>One way in which cleaning takes from the signals, as a fraction.</summary>
/// <param name="Noun">Follows a percentage.</param>
/// <param name="At">Its value in a subject's run at a time; NaN where it is unknown.</param>
internal sealed record Amount(string Noun, Func<SubjectQuality, RunCleaning, double, double> At)
{
    private const double StepSeconds = 0.5;

    public static Amount Channels { get; } =
        new("of the channels are bad", (subject, run, _) =>
            run.Unusable is null ? (double)run.Bad.Length / subject.Channels.Length : double.NaN
        );

    public static Amount Power { get; } = new("of the power is removed by ICA", (_, run, time) => RemovedAt(run, time));

    public static Amount Time { get; } =
        new("of the time is left out", (_, run, time) =>
            run.Unusable is not null || run.Loud.Any(span => span.From <= time && time < span.To) ? 1 : 0
        );

    /// <summary>The mean over these stretches of a subject's runs; NaN if there are none.</summary>
    public double Over(SubjectQuality subject, IEnumerable<(int Run, Interval Span)> stretches) =>
        (
            from stretch in stretches
            let steps = (int)Math.Ceiling((stretch.Span.To - stretch.Span.From) / StepSeconds)
            from step in Enumerable.Range(0, Math.Max(steps, 0))
            let time = double.Lerp(stretch.Span.From, stretch.Span.To, (step + 0.5) / steps)
            select At(subject, subject.Cleaning.Runs[stretch.Run], time)
        )
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.NaN)
            .Average();

    /// <summary>The mean over all of a subject's runs.</summary>
    public double Over(SubjectQuality subject) => Over(subject, subject.Stretches());

    private static double RemovedAt(RunCleaning run, double time)
    {
        if (run.Times.Length == 0)
        {
            return run.Unusable is null ? 0 : double.NaN;
        }

        var found = Array.BinarySearch(run.Times, time);
        var next = Math.Min(found < 0 ? ~found : found, run.Times.Length - 1);
        var isEarlierNearer = next > 0 && time - run.Times[next - 1] < run.Times[next] - time;
        return run.Removed[isEarlierNearer ? next - 1 : next];
    }
}
