using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Seizures;

/// <summary>
/// How far each edge changes alike in all S seizures, in the data and in null copies of them.
/// Each course is written as a sum of cosines (the DCT-II), whose coefficients are nearly uncorrelated both for smooth
/// noise and for drift. For one edge and cosine, the S coefficients are a vector c, and (u·c)² / |c|² is the share that
/// lies along a unit vector u. In the data u weighs all seizures equally. A null copy draws u at random for each
/// cosine, the same for all edges, which keeps every edge's spectrum and the dependence between edges. This is a
/// rotation test: exact for seizures that are independent draws of such Gaussian noise.
/// </summary>
internal sealed class EdgeAgreement
{
    /// <summary>Faster changes are left out, which matters only for seizures of more times than this.</summary>
    public const int MostCosines = 512;

    /// <summary>
    /// The slowest cosines are also scored by themselves, halving their number down to no fewer than this.
    /// </summary>
    private const int FewestCosines = 4;

    /// <summary>Coefficients below this share of their edge's norm are the rounding of a float32.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Keeps the score finite for seizures that are the same.</summary>
    private const double LeastShare = 1e-12;

    /// <summary>For each cosine, seizure x edge: c / √|c|, so that its share counts in proportion to |c|.</summary>
    private readonly Matrix[] coefficients;

    private readonly Scale[] scales;
    private readonly int seizures;
    private readonly int edges;

    /// <param name="stack">Edge x seizure x time.</param>
    /// <param name="times">Those that are compared.</param>
    public EdgeAgreement(DenseTensor stack, ActiveSpan times)
    {
        edges = stack.Shape[0];
        seizures = stack.Shape[1];
        var count = Math.Min(times.Length - 1, MostCosines);
        var cosines = Matrix.Create(count, times.Length, (cosine, time) =>
            Math.Sqrt(2.0 / times.Length) * double.CosPi((cosine + 1) * (time + 0.5) / times.Length)
        );
        coefficients = [.. Enumerable.Range(0, count).Select(_ => new Matrix(seizures, edges))];
        var sizes = new Matrix(edges, count);
        var courses = new Matrix(seizures, times.Length);
        for (var edge = 0; edge < edges; edge++)
        {
            for (var seizure = 0; seizure < seizures; seizure++)
            {
                stack.CopyTo((edge * seizures + seizure) * stack.Shape[2] + times.First, courses.Row(seizure));
            }

            Keep(edge, cosines.TimesTranspose(courses), Rounding * Vectors.Norm(courses.Values), sizes.Row(edge));
        }

        List<Scale> coarsening = [Scale.Of(sizes, count)];
        for (var slowest = count / 2; slowest >= FewestCosines; slowest /= 2)
        {
            coarsening.Add(Scale.Of(sizes, slowest));
        }

        scales = [.. coarsening.OrderBy(scale => scale.Cosines)];
    }

    /// <summary>Each edge's score in the data.</summary>
    public double[] Observed() => Scores(() => 1);

    /// <summary>Each edge's score in a null copy.</summary>
    public double[] Rotated(SeededRandom random) => Scores(random.NextNormal);

    /// <param name="transformed">Cosine x seizure.</param>
    /// <param name="sizes">Receives |c| for each cosine.</param>
    private void Keep(int edge, Matrix transformed, double rounding, Span<double> sizes)
    {
        for (var cosine = 0; cosine < transformed.Rows; cosine++)
        {
            var size = Vectors.Norm(transformed.Row(cosine));
            if (size <= rounding)
            {
                continue;
            }

            sizes[cosine] = size;
            for (var seizure = 0; seizure < seizures; seizure++)
            {
                coefficients[cosine][seizure, edge] = transformed[cosine, seizure] / Math.Sqrt(size);
            }
        }
    }

    /// <summary>For each edge, its best score over the scales.</summary>
    /// <param name="weight">Gives the entries of u, which are then scaled to unit length.</param>
    private double[] Scores(Func<double> weight)
    {
        var direction = new double[seizures];
        var along = new double[edges];
        var shared = new double[edges];
        double[] best = [.. Enumerable.Repeat(double.NegativeInfinity, edges)];
        var cosine = 0;
        foreach (var scale in scales)
        {
            for (; cosine < scale.Cosines; cosine++)
            {
                for (var seizure = 0; seizure < seizures; seizure++)
                {
                    direction[seizure] = weight();
                }

                Vectors.Normalize(direction);
                Array.Clear(along);
                for (var seizure = 0; seizure < seizures; seizure++)
                {
                    Vectors.AddScaled<double>(coefficients[cosine].Row(seizure), direction[seizure], along);
                }

                TensorPrimitives.FusedMultiplyAdd(along, along, shared, shared);
            }

            for (var edge = 0; edge < edges; edge++)
            {
                var total = scale.Totals[edge];
                best[edge] = Math.Max(best[edge], total > 0 ? Score(shared[edge] / total, scale.Freedom[edge]) : 0);
            }
        }

        return best;
    }

    /// <summary>
    /// The signed root of the likelihood ratio of a share against the 1 / S of chance. It is about standard normal
    /// whatever the edge's spectrum, so that edges compete on equal terms.
    /// </summary>
    private double Score(double share, double freedom)
    {
        var common = seizures * Math.Max(share, LeastShare);
        var own = seizures * Math.Max(1 - share, LeastShare) / (seizures - 1);
        var deviance = -freedom * (Math.Log(common) + (seizures - 1) * Math.Log(own));
        return Math.CopySign(Math.Sqrt(Math.Max(0, deviance)), common - 1);
    }

    /// <summary>The slowest cosines, up to a number.</summary>
    /// <param name="Totals">For each edge, the sum of their |c|.</param>
    /// <param name="Freedom">For each edge, as many equal cosines as would be worth the same (Satterthwaite).</param>
    private sealed record Scale(int Cosines, double[] Totals, double[] Freedom)
    {
        /// <param name="sizes">Edge x cosine.</param>
        public static Scale Of(Matrix sizes, int cosines)
        {
            var totals = new double[sizes.Rows];
            var freedom = new double[sizes.Rows];
            for (var edge = 0; edge < sizes.Rows; edge++)
            {
                var slowest = sizes.Row(edge)[..cosines];
                totals[edge] = TensorPrimitives.Sum<double>(slowest);
                freedom[edge] = totals[edge] * totals[edge] / Vectors.Dot<double>(slowest, slowest);
            }

            return new(cosines, totals, freedom);
        }
    }
}
