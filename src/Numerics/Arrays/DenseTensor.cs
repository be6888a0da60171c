using System.Numerics;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics;

/// <summary>
/// An array of any order with the last index running fastest. Entries are stored divided by a power of two, so that
/// data in any unit fit float32. NaN marks a missing entry. A tensor is never changed once it is made.
/// </summary>
public sealed class DenseTensor
{
    private readonly int[] shape;
    private readonly Memory<float> singles;
    private readonly Memory<double> doubles;
    private double storedNorm = double.NaN;
    private bool? hasMissing;

    internal DenseTensor(int[] shape, Memory<float> stored, double scale = 1)
        : this(shape, stored.Length, Precision.Single, scale) => singles = stored;

    internal DenseTensor(int[] shape, Memory<double> stored, double scale = 1)
        : this(shape, stored.Length, Precision.Double, scale) => doubles = stored;

    private DenseTensor(int[] shape, int length, Precision precision, double scale)
    {
        if (shape.Any(size => size < 1) || shape.Aggregate(1.0, (product, size) => product * size) != length)
        {
            throw new InputException(
                $"{length} values do not fill a tensor of shape {string.Join(" x ", shape)}. "
                    + "Give one value for each entry."
            );
        }

        this.shape = shape;
        Length = length;
        Precision = precision;
        Scale = scale;
    }

    /// <summary>The length of each axis.</summary>
    public IReadOnlyList<int> Shape => shape;

    /// <summary>The number of entries.</summary>
    public int Length { get; }

    /// <summary>How the entries are stored.</summary>
    public Precision Precision { get; }

    /// <summary>The Frobenius norm of the entries that are not missing.</summary>
    public double Norm => Scale * StoredNorm;

    /// <summary>An entry's value is this times what is stored.</summary>
    internal double Scale { get; }

    internal double StoredNorm
    {
        get => double.IsNaN(storedNorm) ? storedNorm = Math.Sqrt(StoredSquares()) : storedNorm;
        init => storedNorm = value;
    }

    /// <summary>Whether an entry is NaN.</summary>
    internal bool HasMissing
    {
        get =>
            hasMissing ??=
                Precision == Precision.Single ? singles.Span.Contains(float.NaN) : doubles.Span.Contains(double.NaN);
        private init => hasMissing = value;
    }

    /// <summary>Copies values given with the last index running fastest.</summary>
    public static DenseTensor FromValues(
        ReadOnlySpan<double> values,
        IReadOnlyList<int> shape,
        Precision precision = Precision.Single
    )
    {
        var largest = Largest(values, out var hasMissing);
        var scale = double.IsNormal(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        return precision == Precision.Single
            ? new DenseTensor([.. shape], Rescaled<float>(values, scale), scale) { HasMissing = hasMissing }
            : new DenseTensor([.. shape], Rescaled<double>(values, scale), scale) { HasMissing = hasMissing };
    }

    /// <summary>The constructor for code that is generic over the precision.</summary>
    internal static DenseTensor OfStored<T>(int[] shape, T[] stored, double scale) =>
        stored is float[] singles ? new(shape, singles, scale) : new(shape, (double[])(object)stored, scale);

    /// <summary>The largest magnitude of the values that are not NaN; 0 if there is none.</summary>
    internal static double Largest(ReadOnlySpan<double> values, out bool hasMissing)
    {
        var (least, greatest) = Vectors.Range(values);
        var largest = Math.Max(0, Math.Max(-least, greatest));
        hasMissing = double.IsNaN(largest);
        if (hasMissing)
        {
            largest = 0;
            foreach (var value in values)
            {
                largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
            }
        }

        return largest;
    }

    /// <summary>A copy of the entries, with the last index running fastest.</summary>
    public double[] ToArray()
    {
        var values = GC.AllocateUninitializedArray<double>(Length);
        CopyTo(0, values);
        return values;
    }

    /// <summary>Fills the destination with the entries from a flat position on, in the data's own units.</summary>
    internal void CopyTo(int start, Span<double> destination)
    {
        if (Precision == Precision.Single)
        {
            Vectors.Convert<float, double>(singles.Span.Slice(start, destination.Length), Scale, destination);
        }
        else
        {
            Vectors.Convert<double, double>(doubles.Span.Slice(start, destination.Length), Scale, destination);
        }
    }

    /// <summary>The stored entries, to be read only. T must match <see cref="Precision"/>.</summary>
    internal Memory<T> Stored<T>() =>
        Precision == Precision.Single ? (Memory<T>)(object)singles : (Memory<T>)(object)doubles;

    /// <summary>The stored entries as a matrix whose rows run over the first <paramref name="rowAxes"/> axes.</summary>
    internal Strided<T> Unfold<T>(int rowAxes = 1)
    {
        var rows = (int)shape.Take(rowAxes).EntryCount();
        return new Strided<T>(Stored<T>(), rows, Length / rows);
    }

    internal DenseTensor Copy() =>
        Precision == Precision.Single
            ? new DenseTensor(shape, singles.ToArray(), Scale)
            : new DenseTensor(shape, doubles.ToArray(), Scale);

    /// <summary>A copy whose axis i is this tensor's axis <c>order[i]</c>.</summary>
    internal DenseTensor Permute(params int[] order)
    {
        int[] permuted = [.. order.Select(axis => shape[axis])];
        return Precision == Precision.Single
            ? new DenseTensor(permuted, AxisOrder.Permute<float>(singles.Span, shape, order), Scale)
            : new DenseTensor(permuted, AxisOrder.Permute<double>(doubles.Span, shape, order), Scale);
    }

    private double StoredSquares() =>
        Precision == Precision.Single
            ? Vectors.ObservedSquares<float>(singles.Span)
            : Vectors.ObservedSquares<double>(doubles.Span);

    private static T[] Rescaled<T>(ReadOnlySpan<double> values, double scale)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var stored = GC.AllocateUninitializedArray<T>(values.Length);
        Vectors.Convert<double, T>(values, 1 / scale, stored);
        return stored;
    }
}
