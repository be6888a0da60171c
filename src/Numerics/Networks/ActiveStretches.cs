namespace Polyad.Numerics.Networks;

/// <summary>
/// Cuts the frames at which a component is active into stretches, the units of a test of its spectrum.
/// </summary>
internal static class ActiveStretches
{
    /// <summary>The label of a frame that is in no stretch.</summary>
    public const int None = -1;

    private const int MostStretches = 30;

    /// <summary>With fewer active stretches than this, all the time is used.</summary>
    private const int EnoughStretches = 8;

    /// <summary>A stretch lasts at least this many lags, so that it hardly shares noise with the next.</summary>
    private const int LagsInAStretch = 2;

    private const int FramesWithoutALag = 4;

    /// <summary>Closer frames only repeat each other, and cost time in a long recording.</summary>
    private const int FramesKeptInALag = 4;

    /// <summary>
    /// For each frame, the number of its stretch. Choosing frames by their own power would make a peak out of noise, so
    /// a frame is active when the course is above its mean both a lag before it and a lag after it.
    /// </summary>
    /// <param name="lag">
    /// The frames after which noise is independent; 0 if unknown, and then no frame is left out.
    /// </param>
    public static int[] Of(double[] course, int lag)
    {
        var shortest = lag > 0 ? LagsInAStretch * lag : FramesWithoutALag;
        var mean = course.Average();
        int[] frames =
        [
            .. Enumerable
                .Range(lag, Math.Max(0, course.Length - 2 * lag))
                .Where(frame => course[frame - lag] > mean && course[frame + lag] > mean),
        ];
        if (lag == 0 || frames.Length < EnoughStretches * shortest)
        {
            frames = [.. Enumerable.Range(0, course.Length)];
        }

        var count = Math.Clamp(frames.Length / shortest, 1, MostStretches);
        int[] labels = [.. course.Select(_ => None)];
        var stride = Math.Max(1, lag / FramesKeptInALag);
        foreach (var (place, frame) in frames.Index().Where(one => one.Index % stride == 0))
        {
            labels[frame] = (int)((long)place * count / frames.Length);
        }

        return labels;
    }
}
