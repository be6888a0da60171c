using System.Globalization;
using MathNet.Numerics.Statistics;
using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Cp;

namespace Polyad.Benchmarks;

/// <summary>
/// The coupled solver in a plain loop. Arguments: RUNS RANK SHARED, then .npy files of channel x frequency x time.
/// </summary>
internal static class SolverCases
{
    /// <summary>
    /// For each seed, both kinds run to convergence, and are timed to the lower of their two final fits.
    /// </summary>
    [Case("accelerate")]
    public static object Accelerate(string[] arguments)
    {
        var (blocks, problem, starts) = Load(arguments);
        Timing.MedianSeconds(() => Fit(blocks, problem with { MaxIterations = 10 }, starts[..1]));
        var pairs = starts
            .Select(start =>
            {
                var plain = Fit(blocks, problem with { Accelerate = false }, [start]);
                var fast = Fit(blocks, problem, [start]);
                var goal = Math.Min(plain.Last.FitHistory[^1], fast.Last.FitHistory[^1]);
                return (SpeedUp: SecondsTo(plain, goal) / SecondsTo(fast, goal), Gain: fast.Last.Fit - plain.Last.Fit);
            })
            .ToArray();
        return new
        {
            speed_up = pairs.Select(pair => pair.SpeedUp).Median(),
            fit_gain = pairs.Select(pair => pair.Gain).Median(),
        };

        static double SecondsTo((CpSolution Last, double Seconds) run, double goal) =>
            run.Seconds * (Array.FindIndex(run.Last.FitHistory, fit => fit >= goal) + 1) / run.Last.FitHistory.Length;
    }

    [Case("batches")]
    public static object Batches(string[] arguments)
    {
        var (blocks, problem, starts) = Load(arguments);
        problem = problem with { Tolerance = 0, MaxIterations = 20 };
        Timing.MedianSeconds(() => Fit(blocks, problem, starts[..2]));
        return new
        {
            alone = starts.Sum(start => Fit(blocks, problem, [start]).Seconds),
            batched = Fit(blocks, problem, starts).Seconds,
        };
    }

    private static (CpSolution Last, double Seconds) Fit(LocalBlocks blocks, CpProblem problem, CpStart[] starts)
    {
        CpSolution? last = null;
        var seconds = Timing.Seconds(() =>
            CpSolver
                .RunAsync(
                    blocks,
                    problem,
                    starts,
                    new CpObserver(_ => false, (_, solution) => last = solution, _ => { })
                )
                .GetAwaiter()
                .GetResult()
        );
        return (last!, seconds);
    }

    private static (LocalBlocks Blocks, CpProblem Problem, CpStart[] Starts) Load(string[] arguments)
    {
        int[] numbers = [.. arguments[..3].Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
        DenseTensor[] tensors =
        [
            .. arguments[3..]
                .Select(path =>
                {
                    using var file = ArrayFile.Open(new DiskFiles(""), path);
                    return DenseTensor.FromValues(file.ReadAll(), file.Shape).Permute(2, 0, 1);
                }),
        ];
        var problem = new CpProblem([.. tensors.Select(_ => numbers[1])], [0, numbers[2], numbers[2]])
        {
            UnitNorm = true,
        };
        return (
            new LocalBlocks(tensors),
            problem,
            [.. Enumerable.Range(1, numbers[0]).Select(seed => new CpStart(seed, 0))]
        );
    }
}
