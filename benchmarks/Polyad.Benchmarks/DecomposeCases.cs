using System.Globalization;
using System.Runtime.InteropServices;
using Polyad.Numerics;

namespace Polyad.Benchmarks;

internal static class DecomposeCases
{
    private const int MostSweeps = 256;

    /// <summary>
    /// FILE SHAPE METHOD RANK PRECISION SEED FIT: the library's time for the fewest sweeps that reach the fit, on raw
    /// float64 values.
    /// </summary>
    [Case("decompose")]
    public static object ToFit(string[] arguments)
    {
        var tensor = DenseTensor.FromValues(
            MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(arguments[0])),
            [.. arguments[1].Split('x').Select(Whole)],
            Enum.Parse<Precision>(arguments[4], true)
        );
        var rank = Whole(arguments[3]);
        var seed = Whole(arguments[5]);
        var wanted = double.Parse(arguments[6], CultureInfo.InvariantCulture);
        FitResult Fit(int sweeps) =>
            arguments[2] == "tucker"
                ? Decompose.Tucker(
                    tensor,
                    new TuckerOptions
                    {
                        Ranks = [.. tensor.Shape.Select(length => Math.Min(length, rank))],
                        MaxIterations = sweeps,
                        Tolerance = 0,
                    }
                )
                : Decompose.Cp(
                    tensor,
                    new CpOptions
                    {
                        Rank = rank,
                        Seed = seed,
                        MaxIterations = sweeps,
                        Tolerance = 0,
                    }
                );

        // The fit never falls, so the fewest sweeps are found by doubling and then halving.
        var tooFew = 0;
        var sweeps = 1;
        while (sweeps < MostSweeps && Fit(sweeps).Fit < wanted)
        {
            tooFew = sweeps;
            sweeps = 2 * sweeps;
        }

        var fit = Fit(sweeps).Fit;
        while (fit >= wanted && sweeps - tooFew > 1)
        {
            var middle = (tooFew + sweeps) / 2;
            (tooFew, sweeps) = Fit(middle).Fit < wanted ? (middle, sweeps) : (tooFew, middle);
        }

        return new
        {
            sweeps,
            fit,
            seconds = Timing.MedianSeconds(() => Fit(sweeps), repeats: 3),
        };
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
