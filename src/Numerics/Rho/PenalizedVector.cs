using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Rho;

/// <summary>
/// One axis's update in ρ-PCA: maximise aᵀx - λ|x|₁ subject to xᵀSx ≤ 1, with S = I + αΩ and Ω = tridiag(-1, 2, -1).
/// </summary>
internal static class PenalizedVector
{
    /// <summary>
    /// The solution is that of min ½zᵀSz - aᵀz + λ|z|₁, scaled to the constraint's edge, or zero (Allen and Weylandt
    /// 2019).
    /// Geyer et al. take one proximal step towards z, which loses the smoothing on large data; here z is exact.
    /// </summary>
    public static double[] Solve(double[] contraction, double threshold, double smoothness)
    {
        double[] x = [.. contraction];
        if (smoothness > 0)
        {
            SmoothColumn.Solve(x, smoothness, threshold, nonnegative: false, zeroBeyondEnds: true);
        }
        else if (threshold > 0)
        {
            Shrink(x, threshold);
        }

        if (Vectors.Normalize(x) > 0 && smoothness > 0)
        {
            // xᵀΩx, for x of unit length.
            var roughness = 2 - 2 * Vectors.Dot<double>(x.AsSpan(1..), x.AsSpan(..^1));
            Vectors.Scale<double>(x, 1 / Math.Sqrt(1 + smoothness * roughness), x);
        }

        return x;
    }

    /// <summary>
    /// Tr[(I + αΩ on the support)⁻¹]. Each stretch of m nonzeros has the eigenvalues 2 - 2 cos(kπ / (m + 1)).
    /// </summary>
    public static double DegreesOfFreedom(double[] x, double smoothness)
    {
        var total = 0.0;
        var stretch = 0;
        for (var i = 0; i <= x.Length; i++)
        {
            if (i < x.Length && x[i] != 0)
            {
                stretch++;
                continue;
            }

            for (var k = 1; k <= stretch; k++)
            {
                total += 1 / (1 + smoothness * (2 - 2 * Math.Cos(k * Math.PI / (stretch + 1))));
            }

            stretch = 0;
        }

        return total;
    }

    /// <summary>Soft thresholding without a branch, which noise would make unpredictable.</summary>
    private static void Shrink(Span<double> values, double threshold)
    {
        foreach (ref var value in values)
        {
            value -= double.MinNative(double.MaxNative(value, -threshold), threshold);
        }
    }
}
