using System.Numerics;
using FftFlat;
using Polyad.Numerics;
using Polyad.Numerics.Threading;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Signals.Phase;

/// <summary>Phase by convolution with complex filters, the signal being zero beyond its ends.</summary>
internal sealed class FilterBankPhase : IPhaseTransform
{
    private const int PointsWorthSharing = 1 << 16;

    private readonly Complex[][] filters;
    private readonly bool removeMean;
    private readonly int size;

    /// <param name="filters">Each has an odd number of taps, about its middle one.</param>
    private FilterBankPhase(int length, Complex[][] filters, bool removeMean)
    {
        Length = length;
        this.filters = filters;
        this.removeMean = removeMean;

        // Room for a filter's reach keeps the convolution from wrapping around.
        var reach = Math.Min(length - 1, filters.Max(taps => taps.Length / 2));
        size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, length + reach));
    }

    public int Length { get; }

    public int Bins => filters.Length;

    /// <summary>
    /// The analytic signal, as scipy.signal.hilbert gives it. Dropping the negative frequencies of a transform of any
    /// length is a circular convolution with a known filter, so that filter is repeated over every lag.
    /// </summary>
    public static FilterBankPhase Hilbert(int length)
    {
        Complex[] taps = [.. Enumerable.Range(1 - length, 2 * length - 1).Select(Tap)];
        return new(length, [taps], removeMean: false);

        Complex Tap(int lag)
        {
            var (sine, cosine) = double.SinCosPi((double)lag / length);
            var sign = lag % 2 == 0 ? 1 : -1;
            var alternating = sign * (length % 2 == 0 ? cosine : 1);
            return lag == 0 ? 1 : new Complex(0, (cosine - alternating) / (length * sine));
        }
    }

    /// <summary>
    /// Morlet wavelets. Each signal's mean is removed first, as an offset would be a step at its ends.
    /// </summary>
    public static FilterBankPhase Wavelets(int length, double rate, double[] frequencies, double fwhm) =>
        new(length, [.. frequencies.Select(frequency => Morlet.Taps(frequency, fwhm, rate))], removeMean: true);

    public IEnumerable<Complex[][]> Coefficients(Matrix signals) =>
        filters.Select(taps =>
        {
            var response = Response(taps);
            var result = new Complex[signals.Rows][];
            Parallelism.ForRanges(signals.Rows, 1 + PointsWorthSharing / size, (first, last) =>
            {
                var transform = new FastFourierTransform(size);
                var buffer = new Complex[size];
                for (var channel = first; channel < last; channel++)
                {
                    Load(signals.Row(channel), buffer);
                    transform.Forward(buffer);
                    for (var bin = 0; bin < buffer.Length; bin++)
                    {
                        buffer[bin] *= response[bin];
                    }

                    transform.Inverse(buffer);
                    result[channel] = buffer[..Length];
                }
            });
            return result;
        });

    private Complex[] Response(Complex[] taps)
    {
        var response = new Complex[size];
        var reach = Math.Min(Length - 1, taps.Length / 2);
        for (var lag = -reach; lag <= reach; lag++)
        {
            response[(lag + size) % size] = taps[taps.Length / 2 + lag];
        }

        new FastFourierTransform(size).Forward(response);
        return response;
    }

    private void Load(ReadOnlySpan<double> signal, Span<Complex> buffer)
    {
        var sum = 0.0;
        for (var i = 0; removeMean && i < signal.Length; i++)
        {
            sum += signal[i];
        }

        var mean = sum / signal.Length;
        for (var i = 0; i < signal.Length; i++)
        {
            buffer[i] = signal[i] - mean;
        }

        buffer[signal.Length..].Clear();
    }
}
