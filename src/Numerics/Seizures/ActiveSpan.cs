namespace Polyad.Numerics.Seizures;

/// <summary>When a time course is on: the times First to Last of a box fitted to it.</summary>
internal readonly record struct ActiveSpan(int First, int Last)
{
    private const int Rounds = 5;

    /// <summary>A course that keeps this share of its height outside the box is on throughout.</summary>
    private const double Steady = 0.8;

    /// <summary>
    /// Takes the run that exceeds a level by the most in total, moves the level halfway between inside and outside, and
    /// repeats.
    /// </summary>
    public static ActiveSpan Of(double[] course)
    {
        var total = course.Sum();
        var span = new ActiveSpan(0, course.Length - 1);
        var level = total / course.Length;
        var inside = 0.0;
        var outside = 0.0;
        for (var round = 0; round < Rounds; round++)
        {
            var best = 0.0;
            var running = 0.0;
            var first = 0;
            for (var time = 0; time < course.Length; time++)
            {
                if (running <= 0)
                {
                    running = 0;
                    first = time;
                }

                running = running + course[time] - level;
                if (running > best)
                {
                    best = running;
                    span = new ActiveSpan(first, time);
                }
            }

            var count = span.Last - span.First + 1;
            inside = course[span.First..(span.Last + 1)].Average();
            outside = count < course.Length ? (total - inside * count) / (course.Length - count) : inside;
            level = (inside + outside) / 2;
        }

        return outside > Steady * inside ? new ActiveSpan(0, course.Length - 1) : span;
    }
}
