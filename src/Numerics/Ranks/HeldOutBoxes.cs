using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Ranks;

/// <summary>How one axis is cut into even pieces.</summary>
/// <param name="Margin">The entries on either side of a cut that are never scored.</param>
internal sealed record AxisCut(int Length, int Pieces, int Margin)
{
    public int PieceOf(int index) => (int)((long)index * Pieces / Length);

    public bool IsInMargin(int index) =>
        PieceOf(Math.Max(index - Margin, 0)) != PieceOf(Math.Min(index + Margin, Length - 1));
}

/// <summary>
/// Folds for judging a model by its error on hidden entries. Neighbours share their noise, so a lone hidden entry would
/// reward a model for fitting it. Whole boxes are hidden instead, and scored only beyond the noise's reach from their
/// walls. Each axis is cut into pieces with shuffled labels, and a box's fold is the sum of its labels, so that every
/// slice keeps most of its entries in every fold.
/// </summary>
internal sealed record HeldOutBoxes(AxisCut[] Cuts, long Seed)
{
    public const int Folds = 4;

    /// <summary>
    /// A further component must explain this share of the hidden entries' sum of squares to be worth keeping.
    /// </summary>
    public const double LeastGain = 0.001;

    /// <summary>Boxes beyond this many share their numbers.</summary>
    public const int MostBoxes = 4093;

    private const int MostPieces = 8;

    /// <summary>
    /// Margins take at most one entry in this many, of the axis or of a piece that has to be cut off.
    /// </summary>
    private const int EntriesPerMargin = 3;

    /// <summary>With fewer, whole slices would be hidden, of which a model can learn nothing.</summary>
    private const int LeastAxesCut = 2;

    private const long LabelStream = -2;

    /// <summary>
    /// The further the noise reaches along an axis, the fewer its pieces. One piece needs no margin at all. A margin is
    /// narrower than the reach only where too few axes could otherwise be cut.
    /// </summary>
    public static HeldOutBoxes For(IReadOnlyList<int> shape, IReadOnlyList<int> reaches, long seed)
    {
        AxisCut[] cuts = [.. shape.Zip(reaches, Cut)];
        var whole = Enumerable
            .Range(0, cuts.Length)
            .Where(axis => cuts[axis] is { Pieces: 1, Length: > 1 })
            .OrderBy(axis => (double)reaches[axis] / shape[axis]);
        foreach (var axis in whole.Take(LeastAxesCut - cuts.Count(cut => cut.Pieces > 1)).ToArray())
        {
            cuts[axis] = new AxisCut(shape[axis], Pieces: 2, Math.Min(reaches[axis], shape[axis] / EntriesPerMargin));
        }

        return new HeldOutBoxes(cuts, seed);

        static AxisCut Cut(int length, int reach)
        {
            var room = reach == 0 ? length : 1 + length / (2 * EntriesPerMargin * reach);
            var pieces = Math.Min(room, MostPieces);
            return new AxisCut(length, pieces, pieces > 1 ? reach : 0);
        }
    }

    /// <summary>
    /// The lowest rank that leaves hardly more unexplained than the best does; 1 if none beats zeros.
    /// </summary>
    /// <param name="unexplained">
    /// For ranks 1, 2, ...: the squared error on the hidden entries over their sum of squares.
    /// </param>
    public static int Choose(IReadOnlyList<double> unexplained) =>
        1 + unexplained.TakeWhile(share => Math.Min(share, 1) > Math.Min(unexplained.Min(), 1) + LeastGain).Count();

    /// <summary>Whether every scored entry lies beyond the noise's reach from all that its fold sees.</summary>
    public bool Clears(IReadOnlyList<int> reaches) =>
        Cuts.Count(cut => cut.Pieces > 1) >= LeastAxesCut
        && Cuts.Zip(reaches, (cut, reach) => cut.Pieces == 1 || cut.Margin >= reach).All(clears => clears);

    /// <summary>A copy of one stretch of the tensor with the fold's entries missing.</summary>
    /// <param name="first">Where the stretch starts on axis 0.</param>
    public DenseTensor Hide(DenseTensor stretch, int first, int fold)
    {
        var (rows, columns) = Places();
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
                for (var column = 0; column < columns.Length; column++)
                {
                    if (rows[first + row].Join(columns[column]).Fold == fold)
                    {
                        values[row * columns.Length + column] = missing;
                    }
                }
            }
        }
    }

    /// <summary>Of each index of axis 0, and of each entry of a slice. Joined, they place an entry.</summary>
    public (BoxPlace[] Rows, BoxPlace[] Columns) Places()
    {
        BoxPlace[][] axes = [.. Cuts.Select((_, axis) => PlacesAlong(axis))];
        var columns = axes[1..].Aggregate((outer, inner) => [.. outer.SelectMany(place => inner.Select(place.Join))]);
        return (axes[0], columns);
    }

    private BoxPlace[] PlacesAlong(int axis)
    {
        var cut = Cuts[axis];
        var labels = new SeededRandom(Seed, LabelStream, axis).Permutation(cut.Pieces);

        // Two halved axes then give each fold a quadrant, where equal steps would hide two that only touch.
        var step = axis == Array.FindIndex(Cuts, one => one.Pieces == 2) ? 2 : 1;
        var boxesAfter = Cuts[(axis + 1)..].Aggregate(1, (boxes, later) => boxes * later.Pieces % MostBoxes);
        return [.. Enumerable.Range(0, cut.Length).Select(Place)];

        BoxPlace Place(int index)
        {
            var piece = cut.PieceOf(index);
            return new BoxPlace(step * labels[piece] % Folds, piece * boxesAfter % MostBoxes, !cut.IsInMargin(index));
        }
    }
}

/// <summary>An entry's fold and box, or the part that some of its axes give to them.</summary>
internal readonly record struct BoxPlace(int Fold, int Box, bool IsScored)
{
    public BoxPlace Join(BoxPlace other) =>
        new(
            (Fold + other.Fold) % HeldOutBoxes.Folds,
            (Box + other.Box) % HeldOutBoxes.MostBoxes,
            IsScored && other.IsScored
        );
}
