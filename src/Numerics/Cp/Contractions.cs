using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Cp;

/// <summary>
/// The contractions of a tensor of any order, in its stored units. With the tensor as a K x P matrix X (axis 0 by the
/// rest), a sweep is two large products: CᵀX, which all later axes share, and X times the Khatri-Rao product of the
/// later axes, which has P rows only.
/// </summary>
internal abstract class Contractions : IContractions
{
    public static Contractions Of(DenseTensor tensor) =>
        tensor.Precision == Precision.Single ? new Contractions<float>(tensor) : new Contractions<double>(tensor);

    public abstract void ContractFirstAxis(IReadOnlyList<Matrix[]> models);

    /// <summary>Each model's MTTKRP of the last axis alone, by way of axis 0. It keeps nothing for later.</summary>
    public abstract void MttkrpsOfLastAxis(IReadOnlyList<Matrix[]> models, IReadOnlyList<Matrix> results);

    public abstract void ContractLaterAxes(IReadOnlyList<Matrix[]> models);

    public abstract void Mttkrp(int model, Matrix[] factors, int axis, double weight, Matrix result);

    /// <summary>
    /// |X - model|² over the entries that are not NaN in <paramref name="observed"/>. With <paramref name="fill"/>, the
    /// model's values replace those entries in this tensor, which must be a private copy. It discards the shared
    /// contraction.
    /// </summary>
    public abstract double Residual(Matrix[] factors, DenseTensor observed, bool fill);
}

file sealed class Contractions<T>(DenseTensor tensor) : Contractions
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int EntriesWorthSharing = 1 << 15;
    private const int ResidualRows = 24;
    private const int ResidualColumns = 2048;

    private const int CachedBytes = 2 << 20;

    /// <summary>
    /// For what is used at once, a thread's blocks share one buffer, which then stays in its cache.
    /// </summary>
    [ThreadStatic]
    private static AlignedBuffer<T>? cachedBuffer;

    private readonly Strided<T> unfolding = tensor.Unfold<T>();
    private readonly AlignedBuffer<T> wideBuffer = new();
    private readonly AlignedBuffer<T> thinBuffer = new();
    private int[] offsets = [];

    /// <summary>
    /// A row for each column of each model: P long in one, K long in the other. Each is in turn a product's operand and
    /// result.
    /// </summary>
    private Strided<T> wide;
    private Strided<T> thin;

    public override void ContractFirstAxis(IReadOnlyList<Matrix[]> models) => ContractFirstAxis(models, passing: false);

    public override void MttkrpsOfLastAxis(IReadOnlyList<Matrix[]> models, IReadOnlyList<Matrix> results)
    {
        ContractFirstAxis(models, passing: true);
        foreach (var (model, factors) in models.Index())
        {
            Mttkrp(model, factors, factors.Length - 1, 1, results[model]);
        }
    }

    public override void ContractLaterAxes(IReadOnlyList<Matrix[]> models)
    {
        Reserve(models, passing: true);
        ForEachColumn(models, (factors, r, row) => Kronecker(factors, r, 1, factors.Length, wide.Row(row)));
        Product.Multiply(wide, unfolding.Transposed, thin);
    }

    public override void Mttkrp(int model, Matrix[] factors, int axis, double weight, Matrix result)
    {
        if (axis == 0)
        {
            Parallelism.ForRanges(result.Rows, EntriesWorthSharing / result.Columns + 1, (first, last) =>
            {
                for (var r = first; r < last; r++)
                {
                    Vectors.Convert<T, double>(thin.Row(offsets[model] + r), weight, result.Row(r));
                }
            });
            return;
        }

        var length = result.Columns;
        var before = Entries(1, axis);
        var after = Entries(axis + 1, factors.Length);
        Share(result.Rows, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, last) =>
        {
            T[] outer = new T[before];
            T[] inner = new T[after];
            T[] partial = new T[axis > 1 ? length * after : 0];
            T[] sums = new T[length];
            for (var r = first; r < last; r++)
            {
                // Axis 0 is already contracted. The axes before this one follow, and then those after it.
                var contracted = wide.SliceRows(offsets[model] + r, 1).Values;
                if (axis > 1)
                {
                    Kronecker(factors, r, 1, axis, outer);
                    Product.Multiply(AsRow(outer), new Strided<T>(contracted, before, partial.Length), AsRow(partial));
                    contracted = partial;
                }

                if (axis + 1 < factors.Length)
                {
                    Kronecker(factors, r, axis + 1, factors.Length, inner);
                    Product.Multiply(AsRow(inner), new Strided<T>(contracted, length, after).Transposed, AsRow(sums));
                    contracted = sums;
                }

                Vectors.Convert<T, double>(contracted.Span[..length], weight, result.Row(r));
            }
        });
    }

    public override double Residual(Matrix[] factors, DenseTensor observed, bool fill)
    {
        var data = observed.Unfold<T>();
        Reserve([factors], passing: true);
        ForEachColumn([factors], (_, r, row) =>
        {
            Vectors.Convert<double, T>(factors[0].Row(r), 1, thin.Row(row));
            Kronecker(factors, r, 1, factors.Length, wide.Row(row));
        });
        return Parallelism
            .Map((data.Rows + ResidualRows - 1) / ResidualRows, band =>
            {
                var top = band * ResidualRows;
                var squares = 0.0;
                var rows = Math.Min(ResidualRows, data.Rows - top);
                using var buffer = new Rented<T>(ResidualRows, ResidualColumns);
                for (var left = 0; left < data.Columns; left += ResidualColumns)
                {
                    var model = new Strided<T>(buffer.Values, rows, Math.Min(ResidualColumns, data.Columns - left));
                    Product.Multiply(
                        thin.Transposed.SliceRows(top, rows),
                        wide.SliceColumns(left, model.Columns),
                        model
                    );
                    for (var row = 0; row < rows; row++)
                    {
                        var values = data.Row(top + row).Slice(left, model.Columns);
                        Subtract(values, model.Row(row), fill ? unfolding.Row(top + row)[left..] : []);
                        squares += Vectors.ObservedSquares<T>(model.Row(row));
                    }
                }

                return squares;
            })
            .Aggregate(0.0, (total, squares) => total + squares);
    }

    private static Strided<T> AsRow(T[] values) => new(values, 1, values.Length);

    /// <summary>Turns the model into its errors, which are zero where an entry is missing.</summary>
    /// <param name="filled">Unless it is empty, it takes the observed entries, and the model's for the others.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(ReadOnlySpan<T> observed, Span<T> model, Span<T> filled)
    {
        var values = MemoryMarshal.Cast<T, Vector<T>>(observed);
        var errors = MemoryMarshal.Cast<T, Vector<T>>(model);
        var completed = MemoryMarshal.Cast<T, Vector<T>>(filled);
        for (var i = 0; i < values.Length; i++)
        {
            var isSeen = Vector.Equals(values[i], values[i]);
            if (!filled.IsEmpty)
            {
                completed[i] = Vector.ConditionalSelect(isSeen, values[i], errors[i]);
            }

            errors[i] = isSeen & (errors[i] - values[i]);
        }

        for (var i = values.Length * Vector<T>.Count; i < observed.Length; i++)
        {
            var isSeen = !T.IsNaN(observed[i]);
            if (!filled.IsEmpty)
            {
                filled[i] = isSeen ? observed[i] : model[i];
            }

            model[i] = isSeen ? model[i] - observed[i] : T.Zero;
        }
    }

    /// <summary>
    /// The Kronecker product of column r of axes first..last-1, grown in place from the last axis outwards.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Kronecker(Matrix[] factors, int r, int first, int last, Span<T> result)
    {
        var length = factors[last - 1].Columns;
        Vectors.Convert<double, T>(factors[last - 1].Row(r), 1, result);
        for (var axis = last - 2; axis >= first; length *= factors[axis--].Columns)
        {
            var column = factors[axis].Row(r);
            for (var i = column.Length - 1; i >= 0; i--)
            {
                Vectors.Scale<T>(result[..length], T.CreateTruncating(column[i]), result.Slice(i * length, length));
            }
        }
    }

    private void ContractFirstAxis(IReadOnlyList<Matrix[]> models, bool passing)
    {
        Reserve(models, passing);
        ForEachColumn(models, (factors, r, row) => Vectors.Convert<double, T>(factors[0].Row(r), 1, thin.Row(row)));
        Product.Multiply(thin, unfolding, wide);
    }

    private int Entries(int firstAxis, int lastAxis) => (int)tensor.Shape.Take(firstAxis..lastAxis).EntryCount();

    /// <param name="passing">Whether the wide matrix is needed only until this call's work is done.</param>
    private void Reserve(IReadOnlyList<Matrix[]> models, bool passing)
    {
        offsets = new int[models.Count + 1];
        for (var model = 0; model < models.Count; model++)
        {
            offsets[model + 1] = offsets[model] + models[model][0].Rows;
        }

        var cached = passing && (long)offsets[^1] * unfolding.Columns * Unsafe.SizeOf<T>() <= CachedBytes;
        var buffer = cached ? cachedBuffer ??= new() : wideBuffer;
        wide = buffer.Reserve(offsets[^1], unfolding.Columns);
        thin = thinBuffer.Reserve(offsets[^1], unfolding.Rows);
    }

    private void ForEachColumn(IReadOnlyList<Matrix[]> models, Action<Matrix[], int, int> body) =>
        Share(offsets[^1], (first, last) =>
        {
            var model = 0;
            for (var row = first; row < last; row++)
            {
                while (row >= offsets[model + 1])
                {
                    model++;
                }

                body(models[model], row - offsets[model], row);
            }
        });

    private void Share(int columns, Action<int, int> body) =>
        Parallelism.ForRanges(columns, EntriesWorthSharing / unfolding.Columns + 1, body);
}
