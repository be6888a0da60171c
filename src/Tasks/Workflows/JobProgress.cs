namespace Polyad.Tasks.Workflows;

/// <param name="Done">Finished tasks, with the fractions of running ones.</param>
internal sealed record StageProgress(string Stage, double Done, int Total);

/// <summary>How far each stage of a job has come.</summary>
internal sealed class JobProgress
{
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, StageProgress> stages = [];

    public StageProgress[] Snapshot()
    {
        lock (gate)
        {
            return [.. stages.Values.Select(stage => stage with { Done = Math.Round(stage.Done, 6) })];
        }
    }

    /// <summary>Adds units to a stage, and returns a way to report how many of them are done.</summary>
    public Action<double> Begin(string stage, int units = 1)
    {
        var reported = 0.0;
        lock (gate)
        {
            var known = stages.GetValueOrDefault(stage) ?? new StageProgress(stage, 0, 0);
            stages[stage] = known with { Total = known.Total + units };
        }

        return done =>
        {
            lock (gate)
            {
                stages[stage] = stages[stage] with { Done = stages[stage].Done + done - reported };
                reported = done;
            }
        };
    }
}
