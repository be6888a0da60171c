using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.LinearAlgebra;

/// <summary>
/// Gram matrices of contiguous rows, read in place. Only the upper triangle is computed: products in the rows'
/// precision, sums of them in float64.
/// </summary>
internal static class RowGram
{
    private const int Band = 12;
    private const int MostOnStack = 512;

    /// <summary>factor · rows · rowsᵀ.</summary>
    public static Matrix Of<T>(Strided<T> rows, double factor = 1)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var gram = new Matrix(rows.Rows, rows.Rows);
        Add(rows, new Strided<T>(new T[gram.Values.Length], rows.Rows, rows.Rows), factor, gram);
        return Mirrored(gram);
    }

    /// <summary>gram = rows · rowsᵀ.</summary>
    public static void Fill(Strided<double> rows, Matrix gram)
    {
        MultiplyUpper(rows, gram.View);
        Mirrored(gram);
    }

    /// <summary>Adds factor · rows · rowsᵀ to the upper triangle.</summary>
    /// <param name="scratch">At least as large as the Gram matrix.</param>
    public static void Add<T>(Strided<T> rows, Strided<T> scratch, double factor, Matrix gram)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        MultiplyUpper(rows, scratch);
        AddUpper(scratch, factor, gram);
    }

    /// <summary>Adds factor · part to the upper triangle.</summary>
    public static void AddUpper<T>(Strided<T> part, double factor, Matrix gram)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var wide = gram.Rows <= MostOnStack ? stackalloc double[gram.Rows] : new double[gram.Rows];
        for (var row = 0; row < gram.Rows; row++)
        {
            TensorPrimitives.ConvertTruncating<T, double>(part.Row(row)[row..gram.Rows], wide[row..]);
            TensorPrimitives.FusedMultiplyAdd(wide[row..], factor, gram.Row(row)[row..], gram.Row(row)[row..]);
        }
    }

    /// <summary>Copies the upper triangle to the lower, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Mirrored(Matrix upper)
    {
        var values = upper.Values;
        var size = upper.Rows;
        for (var row = 1; row < size; row++)
        {
            for (var column = 0; column < row; column++)
            {
                values[row * size + column] = values[column * size + row];
            }
        }

        return upper;
    }

    private static void MultiplyUpper<T>(Strided<T> rows, Strided<T> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (var first = 0; first < rows.Rows; first += Band)
        {
            var count = Math.Min(Band, rows.Rows - first);
            var rest = rows.Rows - first;
            var band = result.SliceRows(first, count).SliceColumns(first, rest);
            Product.Multiply(rows.SliceRows(first, count), rows.SliceRows(first, rest).Transposed, band);
        }
    }
}
