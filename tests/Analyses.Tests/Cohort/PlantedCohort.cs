using Polyad.Calibration;
using Polyad.Formats.Edf;
using Polyad.Numerics.Statistics;

namespace Polyad.Analyses.Tests.Cohort;

/// <summary>People at rest and in a task, whose one rhythm is half as large in the task.</summary>
internal sealed class PlantedCohort : IDisposable
{
    public const double Ratio = 0.5;
    public const int People = 8;
    public const int StrongestChannel = 6;

    public const string Study = """
        analysis = "cohort"
        input.files = "{subject}_{condition}.edf"
        design.participants = "people.csv"
        contrasts.task = { conditions = ["task", "rest"] }
        """;

    private const int Rate = 100;
    private const int Seconds = 24;

    private static readonly double[] Map = [0, 0, 0, 0, 0, 0.5, 1, 0.5];

    public PlantedCohort(int seed = 1)
    {
        var random = new SeededRandom(seed);
        for (var person = 0; person < People; person++)
        {
            var hertz = 9.3 + 0.2 * person;
            var microvolts = 30 * Math.Exp(0.4 * random.NextNormal());
            Write($"p{person}_rest.edf", hertz, microvolts, random);
            Write($"p{person}_task.edf", hertz, microvolts * Ratio, random);
        }

        var rows = Enumerable.Range(0, People).Select(person => $"p{person},{"ab"[person % 2]},{20 + person * person}");
        Folder.Write("people.csv", string.Join('\n', rows.Prepend("subject,group,age")));
    }

    public ScratchFolder Folder { get; } = new();

    public string[] Channels { get; private set; } = [];

    public Task<StudyRun> RunAsync(params string[] settings) =>
        StudyRun.OfAsync(Study, Folder.Root, ["model.starts=2", .. settings]);

    public void Dispose() => Folder.Dispose();

    private void Write(string path, double hertz, double microvolts, SeededRandom random)
    {
        var eeg = NoiseEeg.Pink(Map.Length, Rate, Seconds, random);
        for (var sample = 0; sample < eeg.Microvolts.Columns; sample++)
        {
            for (var channel = 0; channel < Map.Length; channel++)
            {
                eeg.Microvolts[channel, sample] += Map[channel] * microvolts * double.SinPi(2 * hertz * sample / Rate);
            }
        }

        Channels = eeg.Channels;
        using var stream = File.Create(Folder[path]);
        EdfWriter.Write(stream, eeg.Channels, Rate, eeg.Microvolts);
    }
}
