using System.Collections.Concurrent;
using System.Numerics;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// Fills a tensor piece by piece without ever holding it in float64. Its scale is known only at the end, so each piece
/// is stored at a power of two of its own and shifted then, which changes no bit of it.
/// </summary>
internal abstract class TensorBuilder
{
    private const int LargeEntries = 1 << 23;

    public static TensorBuilder Of(int[] shape, Precision precision)
    {
        // Left to itself, the collector lets several finished blocks pile up before it frees one.
        var length = checked((int)shape.EntryCount());
        if (length >= LargeEntries)
        {
            GC.Collect();
        }

        return precision == Precision.Single
            ? new Typed<float>(length, (values, scale) => new DenseTensor(shape, values, scale))
            : new Typed<double>(length, (values, scale) => new DenseTensor(shape, values, scale));
    }

    /// <summary>
    /// Stores rows of so many columns, from a flat offset and a stride apart. Threads may write at once.
    /// </summary>
    public abstract void Write(ReadOnlySpan<double> values, int columns, int offset, int stride);

    public abstract DenseTensor Finish();

    private sealed class Typed<T>(int length, Func<T[], double, DenseTensor> wrap) : TensorBuilder
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly T[] stored = GC.AllocateUninitializedArray<T>(length);
        private readonly ConcurrentQueue<(Strided<T> Rows, double Scale)> pieces = [];

        public override void Write(ReadOnlySpan<double> values, int columns, int offset, int stride)
        {
            var rows = new Strided<T>(stored.AsMemory(offset), values.Length / columns, columns, stride);
            var largest = DenseTensor.Largest(values, out _);
            if (double.IsInfinity(largest))
            {
                throw new InputException("The signals are so large that their power overflows. Check their unit.");
            }

            var scale = double.IsNormal(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
            if (double.IsNormal(largest))
            {
                pieces.Enqueue((rows, scale));
            }

            for (var row = 0; row < rows.Rows; row++)
            {
                Vectors.Convert(values.Slice(row * columns, columns), 1 / scale, rows.Row(row));
            }
        }

        public override DenseTensor Finish()
        {
            var scale = pieces.IsEmpty ? 1 : pieces.Max(piece => piece.Scale);
            (Strided<T> Rows, double Scale)[] smaller = [.. pieces.Where(piece => piece.Scale < scale)];
            Parallelism.For(smaller.Length, index =>
            {
                var rows = smaller[index].Rows;
                var shift = T.CreateTruncating(smaller[index].Scale / scale);
                for (var row = 0; row < rows.Rows; row++)
                {
                    Vectors.Scale(rows.Row(row), shift, rows.Row(row));
                }
            });
            return wrap(stored, scale);
        }
    }
}
