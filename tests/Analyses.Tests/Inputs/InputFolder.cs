using Polyad.Formats.Arrays;
using Polyad.Formats.Edf;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Tests.Inputs;

/// <summary>A prepared tensor with its values, in the order of results, as <c>tensors/name.npy</c> has them.</summary>
internal sealed record MadeTensor(SubjectTensor Tensor, double[] Values)
{
    public double this[params int[] index] =>
        Values[index.Index().Aggregate(0, (flat, axis) => flat * Tensor.Shape[axis.Index] + axis.Item)];

    public string[] Channels => [.. Tensor.Channels.Select(channel => channel.Name)];
}

/// <summary>A scratch folder of input files, and the path from them to tensors as a job takes it.</summary>
internal sealed class InputFolder : IDisposable
{
    public const int Rate = 100;

    private readonly ScratchFolder folder = new();

    public string Root => folder.Root;

    public static Matrix Noise(int channels, int samples, int seed = 1)
    {
        var random = new SeededRandom(seed);
        return Matrix.Create(channels, samples, (_, _) => 10 * random.NextNormal());
    }

    /// <summary>One-second frames without overlap, at 4, 5, ... 13 Hz.</summary>
    public static TensorRequest Request(params string[] files) =>
        new(new InputSettings { Files = files }, new(), new TransformSettings { Window = 1, Resolution = 1 });

    public static TensorRequest Trials(TensorRequest request, EpochSettings epochs) =>
        request with
        {
            Axes = ["trial", "channel", "frequency", "time"],
            BlockAxis = "channel",
            Epochs = epochs,
        };

    public static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(
            expected.Zip(actual, (first, second) => Math.Abs(first - second)).Max() / expected.Max(Math.Abs),
            0,
            tolerance
        );
    }

    public void Text(string path, string text) => folder.Write(path, text);

    public void Edf(string path, string channels, Matrix signals, int rate = Rate, params RecordedEvent[] events)
    {
        using var stream = File.Create(folder.Write(path, ""));
        EdfWriter.Write(stream, channels.Split(' '), rate, signals, events);
    }

    public void Npy(string path, int[] shape, double[] values)
    {
        using var stream = File.Create(folder.Write(path, ""));
        NpyWriter.Write(stream, shape, values);
    }

    public double[] Load(string path)
    {
        using var array = ArrayFile.Open(new DiskFiles(Root), path);
        return array.ReadAll();
    }

    public InputPlan Plan(TensorRequest request) => InputPlan.Make(request, new DiskFiles(Root));

    public async Task<MadeTensor[]> MakeAsync(TensorRequest request)
    {
        var files = new DiskFiles(Root);
        InputPlan.Make(request, files);
        var job = TestJobs.Create(files);
        return
        [
            .. (await InputPlan.Make(request, job.Files).PrepareAsync(job)).Select(tensor =>
                WithValues(tensor, job.Store)
            ),
        ];
    }

    public async Task<MadeTensor> OneAsync(TensorRequest request) => Assert.Single(await MakeAsync(request));

    public MadeTensor WithValues(SubjectTensor tensor, IStore store)
    {
        using (var stream = File.Create(folder["made.out"]))
        {
            tensor.WriteNpy(stream, store);
        }

        return new MadeTensor(tensor, Load("made.out"));
    }

    /// <summary>Asserts that planning alone refuses it, in words that hold all of these.</summary>
    public void AssertRefused(TensorRequest request, params string[] words)
    {
        var message = Assert.Throws<InputException>(() => Plan(request)).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public void Dispose() => folder.Dispose();
}
