using System.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.Tests.Kernels;

public class ProductTests
{
    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    public void EqualsAPlainLoopAtEveryEdgeSize(int bits)
    {
        var random = new SeededRandom(bits);
        for (var rows = 1; rows <= 13; rows++)
        {
            for (var columns = 1; columns <= 81; columns++)
            {
                var depth = random.Next(140);
                Check<float>(random, rows, columns, depth, bits, 1e-4);
                Check<double>(random, rows, columns, depth, bits, 1e-12);
            }
        }

        Check<float>(random, 200, 750, 70, bits, 1e-4);
        Check<float>(random, 45, 9, 9001, bits, 1e-2);
        Check<double>(random, 45, 9, 4100, bits, 1e-10);
        Check<float>(random, 101, 530, 333, bits, 1e-4);
    }

    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    public void ARowCombinationEqualsAPlainLoop(int bits)
    {
        var random = new SeededRandom(bits);
        var rows = Random<double>(random, 7, 2 * RowCombination.Width);
        var weights = Random<double>(random, 1, 7);
        var expected = rows.Row(3)
            .ToArray()
            .Select((value, i) => value + Enumerable.Range(0, 7).Sum(s => weights.Row(0)[s] * rows.Row(s)[i]))
            .ToArray();
        var floor = expected.Order().ElementAt(expected.Length / 2);
        expected = [.. expected.Select(value => Math.Max(floor, value))];
        RowCombination.Combine(
            new(rows.Row(3), weights.Row(0), rows.Values.Span, rows.RowStride),
            floor,
            rows.Row(3),
            bits
        );
        Assert.All(expected.Zip(rows.Row(3).ToArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-14));
    }

    [Theory]
    [InlineData(true, 900)]
    [InlineData(true, 46)]
    [InlineData(true, 3)]
    [InlineData(false, 900)]
    public async Task AnEntryDoesNotDependOnThreadsOrNeighbours(bool dot, int depth)
    {
        var random = new SeededRandom(3);
        var left = Random<float>(random, 17, depth);
        var right = dot ? Random<float>(random, 531, depth).Transposed : Random<float>(random, depth, 531);
        using var pool = new ComputePool(3);
        var whole = new Strided<float>(new float[17 * 531], 17, 531);
        await new ComputeScheduler(new ComputeLane(pool), default).Run(() =>
        {
            Product.Multiply(left, right, whole);
            return true;
        });
        for (var row = 0; row < 17; row++)
        {
            var alone = new float[100];
            Product.Multiply(left.SliceRows(row, 1), right.SliceColumns(431, 100), new Strided<float>(alone, 1, 100));
            Assert.Equal(whole.Row(row)[431..].ToArray(), alone);
        }
    }

    [Fact]
    public void RefusesAViewThatLeavesItsMemory() =>
        Assert.Throws<ArgumentException>(() =>
            Product.Multiply(
                new Strided<float>(new float[3], 2, 2),
                new Strided<float>(new float[4], 2, 2),
                new Strided<float>(new float[4], 2, 2)
            )
        );

    private static Strided<T> Random<T>(SeededRandom random, int rows, int columns)
        where T : IFloatingPointIeee754<T>
    {
        var stride = columns + random.Next(3);
        return new(
            Enumerable.Range(0, rows * stride).Select(_ => T.CreateTruncating(random.NextDouble() - 0.5)).ToArray(),
            rows,
            columns,
            stride
        );
    }

    private static void Check<T>(SeededRandom random, int rows, int columns, int depth, int bits, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        static double At(Strided<T> matrix, int row, int column) =>
            double.CreateTruncating(matrix.Values.Span[row * matrix.RowStride + column * matrix.ColumnStride]);

        for (var form = 0; form < 3; form++)
        {
            var left = form == 1 ? Random<T>(random, depth, rows).Transposed : Random<T>(random, rows, depth);
            var right = form == 2 ? Random<T>(random, columns, depth).Transposed : Random<T>(random, depth, columns);
            var result = Random<T>(random, rows, columns);
            var accumulate = random.Next(2) == 0;
            var expected = result.Values.ToArray().Select(double.CreateTruncating).ToArray();
            for (var row = 0; row < rows; row++)
            {
                for (var column = 0; column < columns; column++)
                {
                    ref var sum = ref expected[row * result.RowStride + column];
                    sum = accumulate ? sum : 0;
                    for (var k = 0; k < depth; k++)
                    {
                        sum += At(left, row, k) * At(right, k, column);
                    }
                }
            }

            Product.Multiply(left, right, result, accumulate, bits);
            var worst = expected.Zip(result.Values.ToArray(), (a, b) => Math.Abs(a - double.CreateTruncating(b))).Max();
            Assert.True(worst < tolerance, $"{rows} x {depth} x {columns}, form {form}: off by {worst}");
        }
    }
}
