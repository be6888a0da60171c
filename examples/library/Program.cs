using Polyad.Numerics;

// Two rhythms in channel x frequency x time, with the last index running fastest.
static DenseTensor Recording(int times) =>
    DenseTensor.FromValues(
        [
            .. from channel in Enumerable.Range(0, 16)
            from frequency in Enumerable.Range(0, 20)
            from time in Enumerable.Range(0, times)
            select Bump(channel, 4) * Bump(frequency, 6) * (1 + Math.Sin(time / 5.0))
                + Bump(channel, 9) * Bump(frequency, 12) * (time % 30) / 20,
        ],
        [16, 20, times]
    );

static double Bump(int index, int centre) => Math.Exp(-Math.Pow(index - centre, 2) / 8);

var tensor = Recording(100);

var cp = Decompose.Cp(
    tensor,
    new CpOptions
    {
        Rank = 2,
        Nonnegative = true,
        Starts = 3,
    }
);
var spectrum = cp.Factors[1].Column(0);
Console.WriteLine($"CP: fit {cp.Fit:F3}, {cp.Stop}, strongest at bin {Array.IndexOf(spectrum, spectrum.Max())}");

foreach (var model in Decompose.Srscpd(tensor, new CpOptions { Rank = 2, Nonnegative = true }))
{
    Console.WriteLine($"SRSCPD: fit {model.Fit:F3}, core consistency {Decompose.CoreConsistency(tensor, model):F0}%");
}

var coupled = Decompose.CoupledCp(
    [tensor, Recording(70)],
    new CoupledCpOptions
    {
        Ranks = [2, 2],
        Shared = [2, 2],
        Nonnegative = true,
    }
);
Console.WriteLine($"Coupled CP: fits {coupled[0].Fit:F3} and {coupled[1].Fit:F3}");

var hosvd = Decompose.Hosvd(tensor, 2, 2, 2);
var tucker = Decompose.Tucker(tensor, new TuckerOptions { Ranks = [2, 2, 2] });
Console.WriteLine(
    $"HOSVD: fit {hosvd.Fit:F3}. Tucker: fit {tucker.Fit:F3}, core {string.Join(" x ", tucker.Core.Shape)}"
);
