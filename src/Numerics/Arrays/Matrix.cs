using MathNet.Numerics.LinearAlgebra;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics;

/// <summary>A small dense float64 matrix, stored row by row.</summary>
public sealed class Matrix
{
    /// <summary>A matrix of zeros.</summary>
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)]) { }

    /// <summary>Wraps values given row by row, without copying them.</summary>
    public Matrix(int rows, int columns, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.LongLength, (long)rows * columns);
        Rows = rows;
        Columns = columns;
        Values = values;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    internal double[] Values { get; }

    internal Strided<double> View => new(Values, Rows, Columns);

    /// <summary>One entry.</summary>
    public ref double this[int row, int column] => ref Row(row)[column];

    /// <summary>A copy of a MathNet matrix, dense or sparse.</summary>
    public static Matrix FromMathNet(Matrix<double> matrix) =>
        new(matrix.RowCount, matrix.ColumnCount, matrix.ToRowMajorArray());

    /// <summary>A copy as a dense MathNet matrix.</summary>
    public Matrix<double> ToMathNet() => Matrix<double>.Build.Dense(Rows, Columns, Transpose().Values);

    /// <summary>One row, in place.</summary>
    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    /// <summary>A copy of one column.</summary>
    public double[] Column(int column)
    {
        var result = new double[Rows];
        for (var row = 0; row < Rows; row++)
        {
            result[row] = this[row, column];
        }

        return result;
    }

    /// <summary>A transposed copy.</summary>
    public Matrix Transpose()
    {
        var result = new Matrix(Columns, Rows);
        for (var row = 0; row < Rows; row++)
        {
            var source = Row(row);
            for (var column = 0; column < source.Length; column++)
            {
                result.Values[column * Rows + row] = source[column];
            }
        }

        return result;
    }

    internal static Matrix Create(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new Matrix(rows, columns);
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                result[row, column] = entry(row, column);
            }
        }

        return result;
    }

    internal static Matrix FromRows(IReadOnlyList<double[]> rows) =>
        new(rows.Count, rows.Count == 0 ? 0 : rows[0].Length, [.. rows.SelectMany(row => row)]);

    internal static Matrix FromColumns(IReadOnlyList<double[]> columns) => FromRows(columns).Transpose();

    /// <summary>The parts' rows, one part after another.</summary>
    internal static Matrix Stack(IReadOnlyList<Matrix> parts) =>
        new(parts.Sum(part => part.Rows), parts[0].Columns, [.. parts.SelectMany(part => part.Values)]);

    /// <summary>The sum of equally shaped terms, added in the order given.</summary>
    internal static Matrix Sum(IEnumerable<Matrix> terms)
    {
        Matrix? total = null;
        foreach (var term in terms)
        {
            total ??= new Matrix(term.Rows, term.Columns);
            Vectors.AddScaled(term.Values, 1, total.Values);
        }

        return total ?? throw new ArgumentException("There is nothing to sum.", nameof(terms));
    }

    /// <summary>The same for equally long arrays.</summary>
    internal static double[] SumOfRows(IEnumerable<double[]> rows) =>
        Sum(rows.Select(row => new Matrix(1, row.Length, row))).Values;

    internal Matrix Copy() => new(Rows, Columns, [.. Values]);

    internal Matrix SliceRows(int start, int count) =>
        new(count, Columns, Values[(start * Columns)..((start + count) * Columns)]);

    internal Matrix SelectRows(IReadOnlyList<int> rows)
    {
        var result = new Matrix(rows.Count, Columns);
        for (var place = 0; place < rows.Count; place++)
        {
            Row(rows[place]).CopyTo(result.Row(place));
        }

        return result;
    }

    internal Matrix SelectColumns(IReadOnlyList<int> columns) =>
        Create(Rows, columns.Count, (row, column) => this[row, columns[column]]);

    /// <summary>this · other.</summary>
    internal Matrix Times(Matrix other) => Multiply(View, other.View);

    /// <summary>thisᵀ · other.</summary>
    internal Matrix TransposeTimes(Matrix other) => Multiply(View.Transposed, other.View);

    /// <summary>this · otherᵀ.</summary>
    internal Matrix TimesTranspose(Matrix other) => Multiply(View, other.View.Transposed);

    private static Matrix Multiply(Strided<double> left, Strided<double> right)
    {
        var result = new Matrix(left.Rows, right.Columns);
        Product.Multiply(left, right, result.View);
        return result;
    }
}
