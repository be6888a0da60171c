using System.Numerics;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Signals.Simulators;

/// <summary>One subject of a simulated cohort.</summary>
internal readonly record struct PlantedSubject(int Index, int Rank, int Frames);

/// <summary>
/// Coupled nonnegative tensors with a known answer. A map is a patch around an electrode and a spectrum is a peak, both
/// over a random floor; a time course is the exponential of an autoregressive series. No two of a subject's components
/// peak at the same place while there are places left. Component 0 may follow feature 0.
/// </summary>
/// <param name="Snr">In decibels.</param>
internal sealed record PlantedCohort(
    long Seed,
    int Channels,
    int Frequencies,
    int SharedMaps,
    int SharedSpectra,
    double Snr,
    double Background,
    double Response
)
{
    private const long PlaceStream = -10;
    private const long FloorStream = -11;
    private const long CourseStream = -12;
    private const long FeatureStream = -13;
    private const long NoiseStream = -14;
    private const long Everyone = -1;
    private const double CourseMemory = 0.8;
    private const double FeatureMemory = 0.9;
    private const double LogPowerSd = 0.7;
    private const double PeakWidthInBins = 1;
    private const int FramesAtOnce = 32;

    /// <summary>Frames x features. Each has variance 1, and is the same for all subjects.</summary>
    public Matrix Features(int frames, int count) =>
        Matrix.FromColumns([
            .. Enumerable
                .Range(0, count)
                .Select(feature =>
                    Autoregression.Series(frames, FeatureMemory, new SeededRandom(Seed, FeatureStream, feature))
                ),
        ]);

    /// <summary>Channel, frequency and time factors, shared columns first.</summary>
    public Matrix[] Factors(PlantedSubject subject)
    {
        var cap = SimulatedCap.Of(Channels);
        var spacing = Math.Sqrt(2 * Math.PI / Channels);
        return
        [
            Peaks(subject, 0, Channels, SharedMaps, place =>
                SimulatedCap.Patch(cap, cap[place].Position!.Value, 0.8 * spacing)
            ),
            Peaks(subject, 1, Frequencies, SharedSpectra, place =>
                [
                    .. Enumerable
                        .Range(0, Frequencies)
                        .Select(bin => Math.Exp(-0.5 * Math.Pow((bin - place) / PeakWidthInBins, 2))),
                ]
            ),
            Matrix.FromColumns([.. Enumerable.Range(0, subject.Rank).Select(component => Course(subject, component))]),
        ];
    }

    /// <summary>Time x channel x frequency.</summary>
    public DenseTensor Tensor(PlantedSubject subject, Precision precision) =>
        precision == Precision.Single
            ? new DenseTensor([subject.Frames, Channels, Frequencies], Entries<float>(subject))
            : new DenseTensor([subject.Frames, Channels, Frequencies], Entries<double>(subject));

    private T[] Entries<T>(PlantedSubject subject)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var factors = Factors(subject);
        var patterns = Matrix.Create(subject.Rank, Channels * Frequencies, (r, entry) =>
            factors[0][entry / Frequencies, r] * factors[1][entry % Frequencies, r]
        );
        var entries = new T[subject.Frames * patterns.Columns];
        var inSpace = patterns.TimesTranspose(patterns);
        var inTime = factors[2].TransposeTimes(factors[2]);
        var power = Vectors.Dot<double>(inSpace.Values, inTime.Values) / entries.Length;
        var noise = Math.Sqrt(power) * Math.Pow(10, -Snr / 20);
        var random = new SeededRandom(Seed, NoiseStream, subject.Index);
        for (var first = 0; first < subject.Frames; first += FramesAtOnce)
        {
            var signal = factors[2]
                .SliceRows(first, Math.Min(FramesAtOnce, subject.Frames - first))
                .Times(patterns)
                .Values;
            for (var entry = 0; entry < signal.Length; entry++)
            {
                entries[first * patterns.Columns + entry] = T.CreateTruncating(
                    Math.Max(0, signal[entry] + noise * random.NextNormal())
                );
            }
        }

        return entries;
    }

    private Matrix Peaks(PlantedSubject subject, int axis, int length, int shared, Func<int, double[]> peakAt)
    {
        var places = new SeededRandom(Seed, PlaceStream, Everyone, axis).Permutation(length);
        new SeededRandom(Seed, PlaceStream, subject.Index, axis).Shuffle(places.AsSpan(Math.Min(shared, length)));
        return Matrix.FromColumns([
            .. Enumerable
                .Range(0, subject.Rank)
                .Select(component =>
                {
                    var owner = component < shared ? Everyone : subject.Index;
                    var random = new SeededRandom(Seed, FloorStream, owner, axis, component);
                    return peakAt(places[component % length])
                        .Select(value => value + Background * random.NextDouble())
                        .ToArray();
                }),
        ]);
    }

    private double[] Course(PlantedSubject subject, int component)
    {
        var random = new SeededRandom(Seed, CourseStream, subject.Index, component);
        var size = 0.7 + 0.6 * random.NextDouble();
        var own = Autoregression.Series(subject.Frames, CourseMemory, random);
        var drive =
            component == 0
                ? own.Zip(Features(subject.Frames, 1).Values, (rest, feature) =>
                    Response * feature + Math.Sqrt(1 - Response * Response) * rest
                )
                : own;
        return [.. drive.Select(value => size * Math.Exp(LogPowerSd * value))];
    }
}
