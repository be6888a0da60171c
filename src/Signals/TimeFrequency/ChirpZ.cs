using System.Numerics;
using FftFlat;

namespace Polyad.Signals.TimeFrequency;

/// <summary>
/// X[k] = Σn x[n] exp(-2πi (first + k·spacing) n) for any length and any evenly spaced frequencies, as one convolution
/// (Bluestein 1970). Frequencies are in cycles per sample. An instance serves one thread at a time.
/// </summary>
internal sealed class ChirpZ
{
    private readonly FastFourierTransform transform;
    private readonly Complex[] before;
    private readonly Complex[] kernel;
    private readonly Complex[] after;
    private readonly Complex[] buffer;

    public ChirpZ(int length, double first, double spacing, int count)
    {
        // As kn = (k² + n² - (k - n)²) / 2, the sum is a convolution with a chirp, between two products with chirps.
        transform = new FastFourierTransform(Size(length, count));
        before = [.. Enumerable.Range(0, length).Select(n => Turn(-first * n - spacing * n * n / 2))];
        after = [.. Enumerable.Range(0, count).Select(k => Turn(-spacing * k * k / 2))];
        kernel = new Complex[transform.Length];
        buffer = new Complex[transform.Length];
        for (var lag = 1 - length; lag < count; lag++)
        {
            kernel[(lag + kernel.Length) % kernel.Length] = Turn(spacing * lag * lag / 2);
        }

        transform.Forward(kernel);
    }

    /// <summary>The length of the two Fourier transforms that one call takes.</summary>
    public static int Size(int length, int count) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2, length + count - 1));

    public void Transform(ReadOnlySpan<Complex> signal, Span<Complex> spectrum)
    {
        Multiply(before, signal, buffer);
        buffer.AsSpan(before.Length).Clear();
        transform.Forward(buffer);
        Multiply(kernel, buffer, buffer);
        transform.Inverse(buffer);
        Multiply(after, buffer, spectrum);
    }

    private static Complex Turn(double cycles) => new(double.CosPi(2 * cycles), double.SinPi(2 * cycles));

    private static void Multiply(Complex[] factors, ReadOnlySpan<Complex> values, Span<Complex> result)
    {
        for (var i = 0; i < factors.Length; i++)
        {
            result[i] = factors[i] * values[i];
        }
    }
}
