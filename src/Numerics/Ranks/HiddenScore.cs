using Polyad.Numerics.Blocks;
using Polyad.Numerics.Inference;

namespace Polyad.Numerics.Ranks;

/// <summary>
/// How a model m predicts hidden entries x, beside a smaller model b. With d = m - b and r = x - m, its gain in squared
/// error is |x - b|² - |r|² = |d|² + 2⟨r, d⟩. Sums are in units of the tensor's sum of squares.
/// </summary>
internal sealed record HiddenScore
{
    /// <summary>|x|².</summary>
    public double Squares { get; init; }

    /// <summary>|r|².</summary>
    public double Error { get; init; }

    public double Gain { get; init; }

    /// <summary>The sum over boxes of (2⟨r, d⟩)², which allows for any correlation within a box.</summary>
    public double Variance { get; init; }

    /// <summary>The sums over boxes of |d|² and of its square, which tell how many boxes the gain rests on.</summary>
    public double Change { get; init; }

    public double ChangeSquared { get; init; }

    /// <summary>Of one fold, from models that have not seen it.</summary>
    /// <param name="smaller">Null for the tensor's mean, which any component of positive data would predict.</param>
    public static async Task<HiddenScore> OfAsync(
        IBlockSet blocks,
        HeldOutBoxes boxes,
        int fold,
        WholeModel model,
        WholeModel? smaller
    )
    {
        smaller ??= await ConstantAsync(blocks, boxes);
        var terms = await blocks.MapAsync(block => new BoxSums(boxes, fold, blocks.FirstRow(block), blocks.Unit())
        {
            Model = model.Of(blocks, block),
            Smaller = smaller.Of(blocks, block),
        });
        var sums = Matrix.Sum(terms);
        return Sum(Enumerable.Range(0, sums.Rows).Select(box => OfBox(sums.Row(box))));
    }

    public static HiddenScore Sum(IEnumerable<HiddenScore> parts) =>
        parts.Aggregate(
            (total, part) =>
                new HiddenScore
                {
                    Squares = total.Squares + part.Squares,
                    Error = total.Error + part.Error,
                    Gain = total.Gain + part.Gain,
                    Variance = total.Variance + part.Variance,
                    Change = total.Change + part.Change,
                    ChangeSquared = total.ChangeSquared + part.ChangeSquared,
                }
        );

    /// <summary>The error as a share of the entries' sum of squares.</summary>
    public double Unexplained() => Squares > 0 ? Error / Squares : 1;

    /// <summary>
    /// A one-sided t test that the gain exceeds the least one worth having, with as many degrees of freedom as there
    /// are boxes that matter (Satterthwaite). A model that fits noise loses on average, so the test is conservative,
    /// which also covers the folds' dependence on each other.
    /// </summary>
    public double PValue()
    {
        var excess = Gain - HeldOutBoxes.LeastGain * Squares;
        if (!(excess > 0 && ChangeSquared > 0))
        {
            return 1;
        }

        var boxes = Change * Change / ChangeSquared;
        return Variance > 0 ? Significance.OfT(excess / Math.Sqrt(Variance), boxes) : 0;
    }

    private static async Task<WholeModel> ConstantAsync(IBlockSet blocks, HeldOutBoxes boxes)
    {
        var totals = await blocks.MapAsync(new ObservedSum(blocks.Unit()));
        var mean = totals.Sum(total => total.Sum) / Math.Max(totals.Sum(total => total.Count), 1) * blocks.Unit();
        var factors = boxes.Cuts.Select((cut, axis) => Matrix.Create(cut.Length, 1, (_, _) => axis == 0 ? mean : 1));
        return new WholeModel([.. factors], Core: null);
    }

    private static HiddenScore OfBox(ReadOnlySpan<double> sums) =>
        new()
        {
            Squares = sums[BoxSums.Squares],
            Error = sums[BoxSums.Error],
            Gain = sums[BoxSums.Change] + 2 * sums[BoxSums.Cross],
            Variance = Math.Pow(2 * sums[BoxSums.Cross], 2),
            Change = sums[BoxSums.Change],
            ChangeSquared = Math.Pow(sums[BoxSums.Change], 2),
        };
}

internal sealed record ObservedTotal(double Sum, long Count);

/// <summary>The sum of a block's entries that are not missing, in multiples of the unit.</summary>
internal sealed record ObservedSum(double Unit) : IBlockStep<ObservedTotal>
{
    public ObservedTotal Apply(Block block)
    {
        var values = new double[block.Tensor.Length / block.Tensor.Shape[0]];
        var sum = 0.0;
        var count = 0L;
        for (var start = 0; start < block.Tensor.Length; start += values.Length)
        {
            block.Tensor.CopyTo(start, values);
            foreach (var value in values.Where(double.IsFinite))
            {
                sum += value / Unit;
                count++;
            }
        }

        return new ObservedTotal(sum, count);
    }
}

/// <summary>For each box, |x|², |r|², |d|² and ⟨r, d⟩ over a block's entries that the fold scores.</summary>
/// <param name="First">Where the block starts on axis 0.</param>
internal sealed record BoxSums(HeldOutBoxes Boxes, int Fold, int First, double Unit) : IBlockStep<Matrix>
{
    public const int Squares = 0;
    public const int Error = 1;
    public const int Change = 2;
    public const int Cross = 3;

    public required WholeModel Model { get; init; }

    public required WholeModel Smaller { get; init; }

    public Matrix Apply(Block block)
    {
        var (rows, columns) = Boxes.Places();
        var count = Boxes.Cuts.Aggregate(1, (boxes, cut) => Math.Min(boxes * cut.Pieces, HeldOutBoxes.MostBoxes));
        var sums = new Matrix(count, Cross + 1);
        var values = new double[columns.Length];

        foreach (var (row, (model, baseline)) in Model.Slices(Unit).Zip(Smaller.Slices(Unit)).Index())
        {
            block.Tensor.CopyTo(row * values.Length, values);
            for (var column = 0; column < values.Length; column++)
            {
                var place = rows[First + row].Join(columns[column]);
                if (place.Fold == Fold && place.IsScored && !double.IsNaN(values[column]))
                {
                    Add(sums.Row(place.Box), values[column] / Unit, model[column], baseline[column]);
                }
            }
        }

        return sums;
    }

    private static void Add(Span<double> sums, double value, double model, double baseline)
    {
        var error = value - model;
        var change = model - baseline;
        sums[Squares] += value * value;
        sums[Error] += error * error;
        sums[Change] += change * change;
        sums[Cross] += error * change;
    }
}
