using Polyad.Numerics;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>
/// The surface Laplacian by spherical splines (Perrin et al. 1989), with MNE-Python's defaults: order 4, 50 Legendre
/// terms and a ridge of 1e-5. Values are in µV/cm² on a head of <see cref="HeadRadius"/>, whatever the unit of the
/// positions.
/// </summary>
/// <param name="directions">For each of the source's channels, from the centre of the head.</param>
internal sealed class CurrentSourceDensity(Recording source, IReadOnlyList<Position> directions)
    : DerivedRecording(source)
{
    /// <summary>In centimetres.</summary>
    public const double HeadRadius = 9.5;

    private const int Order = 4;
    private const int Terms = 50;
    private const double Ridge = 1e-5;

    private readonly Lazy<Matrix> weights = new(() => Weights([.. directions.Select(direction => direction.Unit())]));

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        var potentials = new Matrix(directions.Count, count);
        Source.Read([.. Enumerable.Range(0, directions.Count)], start, count, potentials.Values);
        var rows = Matrix.FromRows([.. channels.ToArray().Select(channel => weights.Value.Row(channel).ToArray())]);
        rows.Times(potentials).Values.CopyTo(destination);
    }

    // The spline's coefficients c solve (G + λI) c + c0 = v with Σc = 0, and the density is H c.
    private static Matrix Weights(Position[] sites)
    {
        var count = sites.Length;
        var spline = Matrix.Create(count, count, (a, b) =>
            Series(sites[a].Dot(sites[b]), Order) + (a == b ? Ridge : 0)
        );
        var inverse = PseudoInverse.OfGram(spline);
        double[] sums = [.. Enumerable.Range(0, count).Select(row => inverse.Row(row).ToArray().Sum())];
        var total = sums.Sum();
        var coefficients = Matrix.Create(count, count, (a, b) => inverse[a, b] - sums[a] * sums[b] / total);
        return Matrix
            .Create(count, count, (a, b) => Series(sites[a].Dot(sites[b]), Order - 1) / (HeadRadius * HeadRadius))
            .Times(coefficients);
    }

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
