using Polyad.Analyses;
using Polyad.Analyses.Results;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Numerics.Ica;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Benchmarks;

internal static class CleaningCases
{
    /// <summary>From signals in memory to their unmixing matrix, whitening included.</summary>
    /// <param name="arguments">An array of channel x time, then where to write the matrix.</param>
    [Case("ica")]
    public static object Ica(string[] arguments)
    {
        using var array = ArrayFile.Open(new DiskFiles("."), arguments[0]);
        var signals = new Matrix(array.Shape[0], array.Shape[1], array.ReadAll());
        var unmixing = FastIca.Unmix(signals, signals.Rows);
        Write(arguments[1], unmixing.Rows);
        return new
        {
            seconds = Timing.MedianSeconds(() => FastIca.Unmix(signals, signals.Rows), repeats: 3, warmSeconds: 0),
            steps = unmixing.Steps,
        };
    }

    /// <summary>
    /// Cleans each subject alone, writes each run's signals beside its file, and gives what was found.
    /// </summary>
    /// <param name="arguments">A folder, the pattern of its files, then the [clean] table as TOML.</param>
    [Case("clean")]
    public static object Clean(string[] arguments)
    {
        var settings = (CleanSettings)
            SettingBinder.BindTable(typeof(CleanSettings), TomlReader.ReadFile(arguments[2], "case"), "clean.");
        var request = new InputRequest(new() { Files = [arguments[1]] }, new())
        {
            Clean = settings,
            SameChannels = false,
        };
        var files = new DiskFiles(arguments[0]);
        var inputs = SubjectInputs.Find(request, files);
        var job = JobOn(files);
        foreach (var subject in Screening.RunAsync(inputs, job, _ => Task.FromResult(0.0)).GetAwaiter().GetResult())
        {
            var source = subject.Source.Pin(job.Files);
            foreach (var (number, run) in subject.Runs.Index())
            {
                using var recording = source.Open(job.Store, number);
                var signals = new Matrix(recording.Channels.Count, (int)recording.Samples);
                recording.Read([.. Enumerable.Range(0, signals.Rows)], 0, signals.Columns, signals.Values);
                Write(files.FullPath(run.Path) + ".npy", signals);
            }
        }

        var quality = job.Noted<CohortQuality>()!.Subjects.Select(QualitySummary.Of);
        return System.Text.Json.JsonSerializer.SerializeToNode(quality, Summary.Options)!;
    }

    private static Job JobOn(DiskFiles files)
    {
        var paths = files.Opened.DistinctBy(KeyOf).ToDictionary(KeyOf);
        InputFile[] inputs = [.. files.Opened.Select(path => new InputFile(path, KeyOf(path).Text[1..]))];
        var store = new MemoryStore(key => files.Open(paths[key]));
        return new Job(new InlineRunner(store, StudyWorkflows.Instance.Revisions), store, inputs, new JobProgress());

        StoreKey KeyOf(string path)
        {
            using var stream = File.OpenRead(files.FullPath(path));
            return StoreKey.OfInput(stream);
        }
    }

    private static void Write(string path, Matrix values)
    {
        using var stream = File.Create(path);
        NpyWriter.Write(stream, [values.Rows, values.Columns], values.Values);
    }
}
