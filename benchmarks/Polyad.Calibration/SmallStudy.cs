using System.Text;
using Polyad.Analyses;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Results;
using Polyad.Formats.Arrays;
using Polyad.Formats.Edf;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Calibration;

/// <summary>
/// A study whose files and store are in memory. It takes the command's path, less the silo and the report.
/// </summary>
internal sealed class SmallStudy(int seed)
{
    private const long DataStream = 9001;

    private readonly List<InputFile> inputs = [];
    private readonly Dictionary<StoreKey, byte[]> contents = [];

    public int Seed => seed;

    /// <summary>For making the data. It is independent of the streams that the analysis draws from.</summary>
    public SeededRandom Random { get; } = new(seed, DataStream);

    public void Add(string path, Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        stream.Position = 0;
        var key = StoreKey.OfInput(stream);
        contents[key] = stream.ToArray();
        inputs.Add(new InputFile(path, key.Text[1..]));
    }

    public void AddText(string path, string text) => Add(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void AddTable(string path, string[] columns, IEnumerable<object?[]> rows) =>
        Add(path, Demos.Table(columns, rows));

    public void AddArray(string path, int[] shape, double[] values) =>
        Add(path, stream => NpyWriter.Write(stream, shape, values));

    public void AddEdf(string path, Eeg eeg) =>
        Add(path, stream => EdfWriter.Write(stream, eeg.Channels, eeg.Rate, eeg.Microvolts, eeg.Events));

    public Task<Finding[]> ConcludeAsync(string text)
    {
        var store = new MemoryStore(key => new MemoryStream(contents[key], writable: false));
        var job = new Job(new InlineRunner(store, StudyWorkflows.Instance.Revisions), store, inputs, new JobProgress());
        var document = AnalysisCatalog.Parse(text, "study.toml", [FormattableString.Invariant($"seed={seed}")]);
        document.Plan(job.Files);
        return document.Analysis.ConcludeAsync(document.Resolved(job.Files).Study, job);
    }
}
