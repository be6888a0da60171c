using System.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Signals.Phase;

/// <summary>
/// Unit phasors z = c + is, laid out for the product kernel. Σ za zb* has a symmetric real part and an antisymmetric
/// imaginary part, so their sum R = (c + s) cᵀ + (s - c) sᵀ holds both, and |Σ za zb*|² = (Rab² + Rba²) / 2. That is
/// half of a complex product's work.
/// </summary>
internal sealed class Phasors<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The float32 values in the widest vector.</summary>
    private const int Lanes = 16;

    private readonly Strided<T> plain;
    private readonly Strided<T> turned;
    private readonly int channels;

    public Phasors(int channels, int slots)
    {
        this.channels = channels;
        Width = (channels + Lanes - 1) / Lanes * Lanes;
        plain = new AlignedBuffer<T>().Reserve(2 * slots, Width);
        turned = new AlignedBuffer<T>().Reserve(2 * slots, Width);
        plain.Values.Span.Clear();
    }

    /// <summary>The columns of R: the channels, padded to whole vectors.</summary>
    public int Width { get; }

    /// <summary>
    /// Puts one sample of every channel into a slot. A zero has no phase, and counts as locked to nothing.
    /// </summary>
    public void Set(int slot, Complex[][] coefficients, int sample)
    {
        Span<T> cosines = plain.Row(2 * slot);
        Span<T> sines = plain.Row(2 * slot + 1);
        Span<T> sums = turned.Row(2 * slot);
        Span<T> differences = turned.Row(2 * slot + 1);
        for (var channel = 0; channel < coefficients.Length; channel++)
        {
            var value = coefficients[channel][sample];
            var squares = value.Real * value.Real + value.Imaginary * value.Imaginary;
            var inverse = squares > 0 ? 1 / Math.Sqrt(squares) : 0;
            var cosine = T.CreateTruncating(value.Real * inverse);
            var sine = T.CreateTruncating(value.Imaginary * inverse);
            cosines[channel] = cosine;
            sines[channel] = sine;
            sums[channel] = cosine + sine;
            differences[channel] = sine - cosine;
        }
    }

    /// <summary>R over a run of slots, into channels x <see cref="Width"/>.</summary>
    public void Cross(int first, int count, Strided<T> result, bool accumulate) =>
        Product.Multiply(
            turned.SliceRows(2 * first, 2 * count).SliceColumns(0, channels).Transposed,
            plain.SliceRows(2 * first, 2 * count),
            result,
            accumulate
        );

    /// <summary>Adds weight · |Σ za zb*| to each edge.</summary>
    public void AddMagnitudes(Strided<T> cross, double weight, Span<double> edges)
    {
        var stride = cross.RowStride;
        var edge = 0;
        var values = cross.Values.Span;
        for (var a = 0; a < channels; a++)
        {
            for (var b = a + 1; b < channels; b++)
            {
                var above = values[a * stride + b];
                var below = values[b * stride + a];
                edges[edge++] +=
                    weight * double.CreateTruncating(T.Sqrt((above * above + below * below) * T.CreateTruncating(0.5)));
            }
        }
    }
}
