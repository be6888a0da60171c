using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Cp;

/// <summary>Tensors with known factors, and CP's formulas as plain loops over every entry.</summary>
internal static class Planted
{
    public static Matrix[] Factors(SeededRandom random, int rank, params int[] shape) =>
        [.. shape.Select(length => Matrix.Create(length, rank, (_, _) => Math.Pow(random.NextDouble(), 3)))];

    public static IEnumerable<int[]> Indices(IEnumerable<int> shape) =>
        shape.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (heads, length) => heads.SelectMany(head => Enumerable.Range(0, length).Select(int[] (i) => [.. head, i]))
        );

    public static double Term(Matrix[] factors, int[] index, int r, int skip = -1) =>
        Enumerable
            .Range(0, factors.Length)
            .Where(axis => axis != skip)
            .Aggregate(1.0, (product, axis) => product * factors[axis][index[axis], r]);

    public static double[] Model(Matrix[] factors) =>
        [
            .. Indices(factors.Select(factor => factor.Rows))
                .Select(index => Enumerable.Range(0, factors[0].Columns).Sum(r => Term(factors, index, r))),
        ];

    public static DenseTensor Tensor(
        Matrix[] factors,
        SeededRandom random,
        double noise,
        Precision precision = Precision.Double,
        double unit = 1
    ) =>
        DenseTensor.FromValues(
            [.. Model(factors).Select(value => unit * (value + noise * random.NextDouble()))],
            [.. factors.Select(factor => factor.Rows)],
            precision
        );

    /// <summary>
    /// Subjects of unequal length and rank, whose first columns on axes 1 and 2 are those of the first subject.
    /// </summary>
    public static Matrix[][] Cohort(
        SeededRandom random,
        int[] ranks,
        int[] shared,
        int channels = 9,
        int frequencies = 7,
        int times = 11
    )
    {
        Matrix[][] subjects =
        [
            .. ranks.Select((rank, subject) => Factors(random, rank, times + subject, channels, frequencies)),
        ];
        return
        [
            .. subjects.Select(own =>
                own.Select(
                        (factor, axis) =>
                            Matrix.Create(factor.Rows, factor.Columns, (row, r) =>
                                (r < shared[axis] ? subjects[0][axis] : factor)[row, r]
                            )
                    )
                    .ToArray()
            ),
        ];
    }

    public static double Distance(double[] left, double[] right) =>
        Math.Sqrt(left.Zip(right, (a, b) => (a - b) * (a - b)).Sum() / left.Sum(value => value * value));
}
