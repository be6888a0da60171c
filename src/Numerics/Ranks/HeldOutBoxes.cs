using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Ranks;

/// <summary>
/// Folds for choosing a rank by the error on hidden entries. Neighbours along time or frequency share their noise, so a
/// lone hidden entry would reward a model for fitting it; whole boxes are hidden instead. Each axis is cut into pieces
/// with shuffled labels, and a box's fold is the sum of its labels, so that every slice keeps most of its entries in
/// every fold.
/// </summary>
internal static class HeldOutBoxes
{
    public const int Folds = 4;

    /// <summary>
    /// A further component must explain this share of the hidden entries' sum of squares to be worth keeping.
    /// </summary>
    public const double LeastGain = 0.001;

    private const int PiecesOfAnAxis = 8;

    /// <summary>A copy of one stretch of a tensor with the fold's entries missing.</summary>
    /// <param name="first">Where the stretch starts on axis 0, whose whole length is <paramref name="length"/>.</param>
    public static DenseTensor Hide(DenseTensor stretch, int first, int length, int fold, long seed)
    {
        int[][] labels =
        [
            .. stretch.Shape.Select(
                (size, axis) => Labels(axis == 0 ? length : size, new SeededRandom(seed, -2, axis))
            ),
        ];
        var inSlice = labels
            .Skip(1)
            .Aggregate((sums, axis) => [.. sums.SelectMany(sum => axis.Select(label => sum + label))]);
        var copy = stretch.Copy();
        if (copy.Precision == Precision.Single)
        {
            Blank(copy.Stored<float>().Span, float.NaN);
        }
        else
        {
            Blank(copy.Stored<double>().Span, double.NaN);
        }

        return copy;

        void Blank<T>(Span<T> values, T missing)
        {
            for (var row = 0; row < stretch.Shape[0]; row++)
            {
                for (var column = 0; column < inSlice.Length; column++)
                {
                    if ((labels[0][first + row] + inSlice[column]) % Folds == fold)
                    {
                        values[row * inSlice.Length + column] = missing;
                    }
                }
            }
        }
    }

    /// <summary>The lowest rank that leaves hardly more unexplained than the best does.</summary>
    /// <param name="unexplained">
    /// For ranks 1, 2, ...: the squared error on the hidden entries over their sum of squares.
    /// </param>
    public static int Choose(IReadOnlyList<double> unexplained) =>
        1 + unexplained.TakeWhile(share => share > unexplained.Min() + LeastGain).Count();

    private static int[] Labels(int length, SeededRandom random)
    {
        int[] pieces = [.. Enumerable.Range(0, Math.Min(length, PiecesOfAnAxis))];
        random.Shuffle<int>(pieces);
        return [.. Enumerable.Range(0, length).Select(index => pieces[(long)index * pieces.Length / length])];
    }
}
