namespace Polyad.Numerics.Kernels;

/// <summary>
/// A matrix inside someone else's memory: entry (i, j) is at i·RowStride + j·ColumnStride. Rows may overlap.
/// </summary>
internal readonly record struct Strided<T>(Memory<T> Values, int Rows, int Columns, int RowStride, int ColumnStride = 1)
{
    public Strided(Memory<T> values, int rows, int columns)
        : this(values, rows, columns, columns) { }

    public Strided<T> Transposed => new(Values, Columns, Rows, ColumnStride, RowStride);

    /// <summary>Whether every entry lies inside <see cref="Values"/>.</summary>
    public bool IsInBounds =>
        Rows >= 0
        && Columns >= 0
        && RowStride >= 0
        && ColumnStride >= 0
        && (Rows == 0 || Columns == 0 || (Rows - 1L) * RowStride + (Columns - 1L) * ColumnStride < Values.Length);

    /// <summary>One row of a matrix whose rows are contiguous.</summary>
    public Span<T> Row(int row) => Values.Span.Slice(row * RowStride, Columns);

    public Strided<T> SliceRows(int start, int count) =>
        this with
        {
            Values = count == 0 ? default : Values[(start * RowStride)..],
            Rows = count,
        };

    public Strided<T> SliceColumns(int start, int count) => Transposed.SliceRows(start, count).Transposed;

    public override string ToString() =>
        $"{Rows} x {Columns} with strides {RowStride} and {ColumnStride} in {Values.Length} values";
}
