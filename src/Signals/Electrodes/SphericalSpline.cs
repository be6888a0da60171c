using Polyad.Numerics;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>
/// The smoothest surface through the potentials v at some sites of the unit sphere (Perrin et al. 1989), with
/// MNE-Python's defaults: order 4, 50 Legendre terms and a ridge of 1e-5. Its coefficients solve (G + λI) c + c0 = v
/// with Σc = 0.
/// </summary>
internal sealed class SphericalSpline
{
    private const int Order = 4;
    private const int Terms = 50;
    private const double Ridge = 1e-5;

    private readonly Position[] sites;

    /// <summary>Give c and c0 from v.</summary>
    private readonly Matrix coefficients;
    private readonly double[] level;

    /// <param name="directions">From the centre of the head.</param>
    public SphericalSpline(IEnumerable<Position> directions)
    {
        sites = [.. directions.Select(direction => direction.Unit())];
        var count = sites.Length;
        var spline = Matrix.Create(count, count, (a, b) =>
            Series(sites[a].Dot(sites[b]), Order) + (a == b ? Ridge : 0)
        );
        var inverse = PseudoInverse.OfGram(spline);
        double[] sums = [.. Enumerable.Range(0, count).Select(row => inverse.Row(row).ToArray().Sum())];
        var total = sums.Sum();
        coefficients = Matrix.Create(count, count, (a, b) => inverse[a, b] - sums[a] * sums[b] / total);
        level = [.. sums.Select(sum => sum / total)];
    }

    /// <summary>Targets x sites: the weights that give the potential in other directions.</summary>
    public Matrix Interpolation(IReadOnlyList<Position> targets)
    {
        var weights = Matrix
            .Create(targets.Count, sites.Length, (target, site) =>
                Series(targets[target].Unit().Dot(sites[site]), Order)
            )
            .Times(coefficients);
        return Matrix.Create(targets.Count, sites.Length, (target, site) => weights[target, site] + level[site]);
    }

    /// <summary>Sites x sites: the weights that give the negative surface Laplacian on a head of this radius.</summary>
    public Matrix Laplacian(double radius) =>
        Matrix
            .Create(sites.Length, sites.Length, (a, b) => Series(sites[a].Dot(sites[b]), Order - 1) / (radius * radius))
            .Times(coefficients);

    /// <summary>Σn (2n + 1) Pn(cosine) / (4π (n (n + 1))^power).</summary>
    private static double Series(double cosine, int power)
    {
        var previous = 1.0;
        var legendre = cosine;
        var sum = 0.0;
        for (var n = 1; n <= Terms; n++)
        {
            sum += (2 * n + 1) * legendre / Math.Pow(n * (n + 1), power);

            // Bonnet's recursion.
            var next = ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1);
            previous = legendre;
            legendre = next;
        }

        return sum / (4 * Math.PI);
    }
}
