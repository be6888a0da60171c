using System.Numerics;

namespace Polyad.Numerics.Seizures;

/// <summary>
/// The norm g whose unit ball is |d|² + γ|d|₁ ≤ 1. It is the positive root of g² - γ|d|₁ g - |d|² = 0: the Euclidean
/// norm at γ = 0, and near γ|d|₁ for a large γ.
/// </summary>
internal readonly record struct AtomPenalty(double Gamma)
{
    private const int MostSearches = 30;
    private const double Accuracy = 1e-5;

    public double Of<T>(ReadOnlySpan<T> atom)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (absolute, squares) = Excess(atom, 0);
        return (Gamma * absolute + Root(absolute, squares)) / 2;
    }

    /// <summary>
    /// Replaces u by the direction of the d that minimises ½|d - u|² + weight · g(d), and returns |d| and g of that
    /// direction.
    /// With r = √(γ²|z|₁² + 4|z|²), d = (1 - 2 weight / r) z for z = soft(u, θ) and θ = weight · γ · g(z) / r.
    /// </summary>
    /// <param name="share">g(z) / r, which lies between ½ and 1: a guess on entry, and the answer on return.</param>
    public (double Length, double Penalty) Shrink<T>(Span<T> values, double weight, ref double share)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // A larger threshold leaves a sparser z with a smaller share, so a guess and its outcome enclose the answer.
        var low = 0.5;
        var high = 1.0;
        var absolute = 0.0;
        var squares = 0.0;
        var threshold = 0.0;
        for (var search = 0; search < MostSearches; search++)
        {
            threshold = weight * Gamma * share;
            (absolute, squares) = Excess<T>(values, threshold);
            var outcome = (1 + (squares > 0 ? Gamma * absolute / Root(absolute, squares) : Gamma / Root(1, 1))) / 2;
            if (Math.Abs(outcome - share) < Accuracy)
            {
                break;
            }

            var width = high - low;
            low = Math.Max(low, Math.Min(share, outcome));
            high = Math.Min(high, Math.Max(share, outcome));
            share = high - low < width / 2 ? Math.Clamp(outcome, low, high) : (low + high) / 2;
        }

        var root = Root(absolute, squares);
        var length = Math.Sqrt(squares);
        if (!(root > 2 * weight))
        {
            values.Clear();
            return (0, 0);
        }

        Soften(values, T.CreateTruncating(threshold), T.CreateTruncating(1 / length));
        return ((1 - 2 * weight / root) * length, (Gamma * absolute + root) / 2 / length);
    }

    /// <summary>|z|₁ and |z|² for z = soft(values, threshold).</summary>
    public static (double Absolute, double Squares) Excess<T>(ReadOnlySpan<T> values, double threshold)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var level = new Vector<T>(T.CreateTruncating(threshold));
        var i = 0;
        var sums = Vector<T>.Zero;
        var squares = Vector<T>.Zero;
        for (; i + Vector<T>.Count <= values.Length; i += Vector<T>.Count)
        {
            var excess = Vector.MaxNative(Vector.Abs(new Vector<T>(values[i..])) - level, Vector<T>.Zero);
            sums += excess;
            squares += excess * excess;
        }

        var sum = Vector.Sum(sums);
        var square = Vector.Sum(squares);
        foreach (var value in values[i..])
        {
            var excess = T.Max(T.Abs(value) - level[0], T.Zero);
            sum = sum + excess;
            square = square + excess * excess;
        }

        return (double.CreateTruncating(sum), double.CreateTruncating(square));
    }

    private static void Soften<T>(Span<T> values, T threshold, T factor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var level = new Vector<T>(threshold);
        var i = 0;
        for (; i + Vector<T>.Count <= values.Length; i += Vector<T>.Count)
        {
            var part = new Vector<T>(values[i..]);
            ((part - Vector.ClampNative(part, -level, level)) * factor).CopyTo(values[i..]);
        }

        foreach (ref var value in values[i..])
        {
            value = (value - T.Clamp(value, -threshold, threshold)) * factor;
        }
    }

    private double Root(double absolute, double squares) =>
        Math.Sqrt(Gamma * Gamma * absolute * absolute + 4 * squares);
}
