using System.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Cp;

/// <summary>
/// Has the kernels and the solver compiled by running them on a few numbers. They are specialised for the processor, so
/// they cannot be precompiled, and in a real fit all threads would wait for them.
/// </summary>
internal static class Rehearsal
{
    public static void Run()
    {
        var values = Enumerable.Range(0, 6 * 7 * 8).Select(index => 1.0 + index % 11).ToArray();
        var tensor = DenseTensor.FromValues(values, [6, 7, 8]);
        var problem = new CpProblem([3, 3], [0, 2, 2]) { MaxIterations = 6, Tolerance = 0 };
        CpSolver.FitAsync(new LocalBlocks(tensor, tensor), problem, new CpStart(0, 0)).GetAwaiter().GetResult();
        CommonTiles<double>();
        CommonTiles<float>();
    }

    private static void CommonTiles<T>()
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var zeros = new T[64 * 64];
        var result = new T[64 * 64];
        foreach (var (rows, columns) in new[] { (6, 64), (5, 64), (8, 18), (12, 18), (16, 18) })
        {
            Strided<T> left = new(zeros, rows, 8);
            Strided<T> product = new(result, rows, columns);
            Product.Multiply(left, new Strided<T>(zeros, 8, columns), product);
            Product.Multiply(left, new Strided<T>(zeros, columns, 8).Transposed, product);
        }
    }
}
