using System.Globalization;
using System.Numerics;
using Polyad.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Connectivity;
using Polyad.Numerics.States;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Phase;
using Polyad.Signals.Simulators;

namespace Polyad.Benchmarks;

internal static class StateCases
{
    private const int Channels = 62;
    private const int Times = 256;
    private const int Trials = 200;

    /// <summary>
    /// SUBJECTS: the seconds from tensors in memory to five states and their maps, at the paper's ranks.
    /// </summary>
    [Case("states")]
    public static object States(string[] arguments)
    {
        var model = new StateModel(Channels, [38, 73, 41, 70, 34], 0.3, 0.05, 0);
        DenseTensor[] subjects =
        [
            .. Enumerable
                .Range(0, int.Parse(arguments[0], CultureInfo.InvariantCulture))
                .Select(subject =>
                    DenseTensor.FromValues(model.Generate(subject, 1).Values, [Times, Edges.Count(Channels)])
                ),
        ];
        var blocks = new LocalBlocks(subjects);
        var seconds = Timing.MedianSeconds(() =>
        {
            var cores = new SubjectCores(StateTucker.ProjectAsync(blocks, 2).GetAwaiter().GetResult().Cores);
            var closeness = TimeSimilarity.ClosenessOf(
                [.. Enumerable.Range(0, Times).Select(time => time / 128.0)],
                2.5
            );
            int[] ends = [.. new TimeSimilarity(closeness, cores.Patterns(3), 0.4).Cut(5), Times];
            foreach (var (first, end) in ends.Zip(ends.Skip(1)))
            {
                StateTucker
                    .MapAsync(blocks, first, end - first, StateTucker.SubjectGram(subjects, first, end - first), 1, 1)
                    .GetAwaiter()
                    .GetResult();
            }
        });
        return new { seconds };
    }

    /// <summary>
    /// The seconds for one subject's phase locking over trials: from analytic signals, and from real ones.
    /// </summary>
    [Case("locking")]
    public static object Locking(string[] arguments)
    {
        var random = new SeededRandom(1);
        var hilbert = FilterBankPhase.Hilbert(Times);
        var times = new SampleSteps(0, 1, Times);
        Matrix[] trials =
        [
            .. Enumerable.Range(0, Trials).Select(_ => Matrix.Create(Channels, Times, (_, _) => random.NextNormal())),
        ];
        var known = new KnownPhase(trials.ToDictionary(trial => trial, trial => hilbert.Coefficients(trial).Single()));
        return new
        {
            analytic = Timing.MedianSeconds(() => PhaseLocking<float>.OverTrials(known, Channels, trials, times)),
            real = Timing.MedianSeconds(() => PhaseLocking<float>.OverTrials(hilbert, Channels, trials, times)),
        };
    }

    private sealed class KnownPhase(Dictionary<Matrix, Complex[][]> analytic) : IPhaseTransform
    {
        public int Length => Times;

        public int Bins => 1;

        public IEnumerable<Complex[][]> Coefficients(Matrix signals) => [analytic[signals]];
    }
}
