namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>When a subject's frames were.</summary>
/// <param name="Times">Each frame's centre, on its run's clock.</param>
/// <param name="Runs">Each frame's run.</param>
/// <param name="Window">A frame's length in seconds.</param>
internal sealed record FrameClock(double[] Times, int[] Runs, double Window)
{
    /// <summary>The times with the runs laid end to end, for plots.</summary>
    public double[] EndToEnd()
    {
        var times = new double[Times.Length];
        var offset = 0.0;
        for (var frame = 0; frame < times.Length; frame++)
        {
            if (frame > 0 && Runs[frame] != Runs[frame - 1])
            {
                offset = times[frame - 1] + Window - Times[frame];
            }

            times[frame] = Times[frame] + offset;
        }

        return times;
    }
}
