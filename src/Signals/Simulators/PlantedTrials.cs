using System.Numerics.Tensors;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Signals.Simulators;

/// <summary>
/// Trials of unit Gaussian noise, like power that has been z-scored against a baseline. Each component adds a response
/// on a few electrodes, in one band and one stretch of time. Its amplitude is 1 in the trials of its class and 0 in the
/// others, plus jitter.
/// </summary>
/// <param name="Effect">
/// The first component's peak, in standard deviations of the noise. Each later one has 0.8 of the one before.
/// </param>
/// <param name="Jitter">The standard deviation of the amplitude from trial to trial.</param>
internal sealed record PlantedTrials(
    long Seed,
    int Trials,
    int Electrodes,
    int Frequencies,
    int Times,
    int Classes,
    int Components,
    double Effect,
    double Jitter
)
{
    private const int ElectrodesOfComponent = 3;
    private const double FallPerElectrode = 0.15;
    private const double ShareOfPrevious = 0.8;
    private const long SiteStream = -101;
    private const long AmplitudeStream = -102;
    private const long NoiseStream = -103;

    public int[] Labels() => [.. Enumerable.Range(0, Trials).Select(trial => trial % Classes)];

    /// <summary>A component's electrode, frequency and time vectors, each with a peak of about 1.</summary>
    public double[][] Pattern(int component)
    {
        var sites = new SeededRandom(Seed, SiteStream).Permutation(Electrodes);
        var weights = new double[Electrodes];
        for (var place = ElectrodesOfComponent - 1; place >= 0; place--)
        {
            weights[sites[(component * ElectrodesOfComponent + place) % Electrodes]] = 1 - FallPerElectrode * place;
        }

        var centre = (component + 1.0) / (Components + 1);
        return [weights, Bump(Frequencies, 1 - centre), Bump(Times, centre)];
    }

    /// <summary>Makes some electrodes. Each has its own random stream, so any cut gives the same values.</summary>
    /// <param name="write">
    /// Takes one trial's values and their offset in electrode x trial x frequency x time, from any thread.
    /// </param>
    public void Generate(int first, int count, Action<double[], int> write)
    {
        var labels = Labels();
        var length = Frequencies * Times;
        var responses = Enumerable
            .Range(0, Components)
            .Select(component =>
            {
                var pattern = Pattern(component);
                var random = new SeededRandom(Seed, AmplitudeStream, component);
                var target = component % (Classes - 1);
                var peak = Effect * Math.Pow(ShareOfPrevious, component);
                return (
                    Weights: pattern[0],
                    Plane: OuterProduct.Of(pattern[1], pattern[2]),
                    Amplitudes: labels
                        .Select(label => peak * ((label == target ? 1 : 0) + Jitter * random.NextNormal()))
                        .ToArray()
                );
            })
            .ToArray();
        Parallelism.For(count, index =>
        {
            var random = new SeededRandom(Seed, NoiseStream, first + index);
            var present = Array.FindAll(responses, response => response.Weights[first + index] != 0);
            var values = new double[length];
            for (var trial = 0; trial < Trials; trial++)
            {
                foreach (ref var value in values.AsSpan())
                {
                    value = random.NextNormal();
                }

                foreach (var (weights, plane, amplitudes) in present)
                {
                    TensorPrimitives.MultiplyAdd(plane, weights[first + index] * amplitudes[trial], values, values);
                }

                write(values, (index * Trials + trial) * length);
            }
        });
    }

    /// <summary>A raised cosine over a third of the axis, and zero elsewhere.</summary>
    private static double[] Bump(int length, double centre) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(index => (index - centre * (length - 1)) / Math.Max(1, length / 6.0))
                .Select(offset => Math.Abs(offset) < 1 ? (1 + Math.Cos(Math.PI * offset)) / 2 : 0),
        ];
}
