using Polyad.Inputs.Recordings;
using Polyad.Numerics;
using Polyad.Numerics.Connectivity;
using Polyad.Signals.Phase;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Connectivity;

/// <param name="Tensor">Time x edge.</param>
/// <param name="Flat">The channels that were constant over a whole seizure or trial.</param>
internal sealed record LockingBlock(TensorRef Tensor, int[] Flat);

/// <summary>Where a seizure or a trial begins.</summary>
internal readonly record struct Excerpt(int Run, int Segment, long Offset);

/// <summary>The phase locking of one block, from stretches of <paramref name="Length"/> samples.</summary>
internal abstract record LockingTask(
    SignalSource Source,
    PhaseSpec Spec,
    int Channels,
    int Length,
    int Step,
    Precision Precision
) : SignalTask<LockingBlock>(Source)
{
    public override string Stage() => "Measuring phase locking";

    /// <summary>The margins that the recording has around a stretch.</summary>
    public static (int Before, int After) Margins(PhaseSpec spec, Segment segment, long offset, int length) =>
        ((int)Math.Min(spec.Margin, offset), (int)Math.Min(spec.Margin, segment.Length - offset - length));

    /// <summary>
    /// A constant has no phase, and would be locked to every other constant: it is set to zero, which is locked to
    /// nothing.
    /// </summary>
    protected static Matrix Read(Recording signals, Excerpt excerpt, int before, int count, ISet<int> flat)
    {
        var values = signals.ReadPadded(
            [.. Enumerable.Range(0, signals.Channels.Count)],
            signals.Segments[excerpt.Segment],
            excerpt.Offset - before,
            count,
            Edge.Odd
        );
        for (var channel = 0; channel < values.Rows; channel++)
        {
            if (!values.Row(channel).ContainsAnyExcept(values[channel, 0]))
            {
                values.Row(channel).Clear();
                flat.Add(channel);
            }
        }

        return values;
    }

    protected LockingBlock Keep(IStore store, Matrix locking, SortedSet<int> flat) =>
        new(
            store.PutTensor(DenseTensor.FromValues(locking.Values, [locking.Rows, locking.Columns], Precision)),
            [.. flat]
        );
}

/// <summary>Over sliding windows of one seizure.</summary>
[Recorded("window-locking")]
internal sealed record WindowLocking(
    SignalSource Source,
    PhaseSpec Spec,
    int Channels,
    int Length,
    int Step,
    Precision Precision,
    Excerpt Seizure,
    int Window
) : LockingTask(Source, Spec, Channels, Length, Step, Precision)
{
    public int Windows() => (Length - Window) / Step + 1;

    public override long MemoryBytes() =>
        Source.WorkingBytes
        + Spec.WorkingBytes(Channels, Window)
        + sizeof(double)
            * (10L * (Channels + 32) * (Length + 2L * Spec.Margin) + 2L * Windows() * Edges.Count(Channels));

    public override LockingBlock Run(Func<int, Recording> open, IStore store, Action<double> report)
    {
        using var recording = Spec.Narrowed(open(Seizure.Run));
        var (before, after) = Margins(Spec, recording.Segments[Seizure.Segment], Seizure.Offset, Length);
        var flat = new SortedSet<int>();
        var signals = Read(recording, Seizure, before, before + Length + after, flat);
        var transform = Spec.Create(Spec.Method == PhaseMethod.RidRihaczek ? Window : signals.Columns);
        var starts = new SampleSteps(before, Step, Windows());
        var locking =
            Precision == Precision.Single
                ? PhaseLocking<float>.OverWindows(transform, signals, starts, Window)
                : PhaseLocking<double>.OverWindows(transform, signals, starts, Window);
        return Keep(store, locking, flat);
    }
}

/// <summary>Over the trials of one subject.</summary>
[Recorded("trial-locking")]
internal sealed record TrialLocking(
    SignalSource Source,
    PhaseSpec Spec,
    int Channels,
    int Length,
    int Step,
    Precision Precision,
    Excerpt[] Trials,
    int Before,
    int After
) : LockingTask(Source, Spec, Channels, Length, Step, Precision)
{
    public int Times() => (Length - 1) / Step + 1;

    public override long MemoryBytes() =>
        Source.WorkingBytes
        + Spec.WorkingBytes(Channels, Length)
        + PhaseLocking<double>.TrialBytes(Channels, Before + Length + After, Times(), Spec.Bins());

    public override LockingBlock Run(Func<int, Recording> open, IStore store, Action<double> report)
    {
        var transform = Spec.Create(Before + Length + After);
        var times = new SampleSteps(Before, Step, Times());
        var flat = new SortedSet<int>();
        var locking =
            Precision == Precision.Single
                ? PhaseLocking<float>.OverTrials(transform, Channels, ReadTrials(), times)
                : PhaseLocking<double>.OverTrials(transform, Channels, ReadTrials(), times);
        return Keep(store, locking, flat);

        IEnumerable<Matrix> ReadTrials()
        {
            foreach (var run in Trials.Index().GroupBy(trial => trial.Item.Run))
            {
                using var recording = Spec.Narrowed(open(run.Key));
                foreach (var (number, trial) in run)
                {
                    report((double)number / Trials.Length);
                    yield return Read(recording, trial, Before, transform.Length, flat);
                }
            }
        }
    }
}
