using Polyad.Numerics.Cp;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Cp;

public class ContractionsTests
{
    [Theory]
    [InlineData(7, 19)]
    [InlineData(5, 17, 6)]
    [InlineData(1, 1, 1)]
    [InlineData(4, 1, 18)]
    [InlineData(4, 18, 1)]
    [InlineData(6, 3, 5, 9)]
    [InlineData(3, 2, 1, 3, 4)]
    public void EveryMttkrpEqualsAPlainLoop(params int[] shape)
    {
        foreach (var (precision, tolerance) in new[] { (Precision.Double, 1e-13), (Precision.Single, 1e-5) })
        {
            var random = new SeededRandom(shape.Sum());
            var tensor = Planted.Tensor(Planted.Factors(random, 2, shape), random, 1, precision);
            Matrix[][] models = [Planted.Factors(random, 3, shape), Planted.Factors(random, 7, shape)];
            Matrix[][] transposed = [.. models.Select(model => model.Select(factor => factor.Transpose()).ToArray())];
            var contractions = Contractions.Of(tensor);
            for (var model = 0; model < 2; model++)
            {
                for (var axis = 0; axis < shape.Length; axis++)
                {
                    var expected = new Matrix(models[model][0].Columns, shape[axis]);
                    foreach (var (index, value) in Planted.Indices(shape).Zip(tensor.ToArray()))
                    {
                        for (var r = 0; r < expected.Rows; r++)
                        {
                            expected[r, index[axis]] += value * Planted.Term(models[model], index, r, skip: axis);
                        }
                    }

                    var actual = new Matrix(expected.Rows, expected.Columns);
                    (axis == 0 ? (Action<Matrix[][]>)contractions.ContractLaterAxes : contractions.ContractFirstAxis)(
                        transposed
                    );
                    contractions.Mttkrp(model, transposed[model], axis, tensor.Scale, actual);
                    Assert.InRange(Planted.Distance(expected.Values, actual.Values), 0, tolerance);
                }
            }
        }
    }
}
