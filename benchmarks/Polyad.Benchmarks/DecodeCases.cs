using System.Globalization;
using Polyad.Analyses.Decode;
using Polyad.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Rho;
using Polyad.Tasks.Folders;
using Polyad.Tasks.Storage;

namespace Polyad.Benchmarks;

internal static class DecodeCases
{
    /// <summary>
    /// FOLDER ELECTRODES: seconds of a ρ-PLS fit and of a ρ-PCA sweep, on 150 x 96 x 301 trials mapped from a store in
    /// that folder.
    /// </summary>
    [Case("decode")]
    public static object Fits(string[] arguments)
    {
        var subject = new DecodeSimulationSettings
        {
            Trials = 150,
            Electrodes = int.Parse(arguments[1], CultureInfo.InvariantCulture),
            Frequencies = 96,
            Times = 301,
        }.Describe(1);
        using var folder = new StoreFolder(arguments[0]);
        using var store = new StoreSession(folder, job: "0");
        var blocks = subject
            .Tensor.Cuts(Subject.BlockEntries)
            .Select(cut => new SimulateTrials(subject.Truth!, cut.First, cut.Count, Precision.Single))
            .Select(task => store.PutTensor(task.Block()))
            .ToArray();
        var trials = new TrialTensor(new LocalBlocks([.. blocks.Select(store.GetTensor)]));
        var training = Training.Except([], subject.Labels, 2);

        // Local blocks answer at once, so these tasks are complete when they are returned.
        var options = new DecoderOptions(DecodeMethod.RhoPls, 3) { Grid = new([0.4], [0.25], [0.5], [100]) };
        var fit = Timing.MedianSeconds(() => Decoder.FitAsync(trials, training, options).GetAwaiter().GetResult());

        // With no sparsity a sweep can skip no electrode.
        var tensor = trials.OpenAsync(training.Trials, null).Result;
        double[][] start =
        [
            .. tensor.Shape.Select(length => Enumerable.Repeat(1 / Math.Sqrt(length), length).ToArray()),
        ];
        var sweep = Timing.MedianSeconds(() =>
            RhoPca
                .SweepAsync(tensor, [new RhoRun(tensor, start, RhoPca.NoPenalties(4), new())])
                .GetAwaiter()
                .GetResult()
        );
        return new
        {
            fit,
            sweep,
            bytes = blocks.Sum(block => block.Bytes()),
        };
    }
}
