using Polyad.Numerics.Decoding;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Rho;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Decoding;

public sealed class TrialTensorTests
{
    [Theory]
    [InlineData(false, Precision.Single)]
    [InlineData(true, Precision.Single)]
    [InlineData(true, Precision.Double)]
    public async Task EveryPassMatchesAScaledCopy(bool standardize, Precision precision)
    {
        var data = new TestTrials(24, 2, 1);
        var random = new SeededRandom(3);
        var trials = data.Tensor(1000, precision);
        var train = data.Training.Trials;
        var tolerance = precision == Precision.Single ? 1e-5 : 1e-12;
        var scaling = (await trials.ScalingsAsync(standardize, train))[0];
        var scaled = Matrix.Create(24, TestTrials.Length, (trial, entry) =>
        {
            double[] own =
            [
                .. train.SelectMany(other =>
                    data.Values.Row(other).Slice(entry - entry % TestTrials.Times, TestTrials.Times).ToArray()
                ),
            ];
            var mean = own.Average();
            return standardize
                ? (data.Values[trial, entry] - mean) / Math.Sqrt(own.Average(value => (value - mean) * (value - mean)))
                : 1000 * data.Values[trial, entry];
        });
        var training = Matrix.Create(train.Length, TestTrials.Length, (row, entry) => scaled[train[row], entry]);

        var coefficients = Draw(train.Length);
        Close(
            new Matrix(1, train.Length, coefficients).Times(training).Values,
            (await trials.SumAsync(new TrialSum(train, coefficients, scaling)))[0]
        );

        double[][] factors =
        [
            [0, 1, 0, -2, 0.5],
            Draw(TestTrials.Frequencies),
            Draw(TestTrials.Times),
        ];
        var dense = Draw(TestTrials.Length);
        var scores = await trials.ProjectAsync(new FilterBank([new(factors), new(Weights: dense)], scaling));
        Close(scaled.TimesTranspose(Matrix.FromRows([OuterProduct.Of(factors), dense])).Values, scores[0].Values);

        var centred = Matrix.Create(24, TestTrials.Length, (trial, entry) =>
            scaled[trial, entry] - training.Column(entry).Average()
        );
        Close(centred.TimesTranspose(centred).Values, (await trials.GramAsync(train, scaling)).Values);

        var unfolding = await trials.OpenAsync(train, scaling);
        var rows = new Matrix(
            TestTrials.Electrodes * train.Length,
            unfolding.Columns,
            AxisOrder.Permute<double>(
                training.Values,
                [train.Length, TestTrials.Electrodes, unfolding.Columns],
                [1, 0, 2]
            )
        );
        var x = Draw(rows.Columns);
        var y = Draw(rows.Rows);
        Close(new Matrix(1, x.Length, x).TimesTranspose(rows).Values, (await unfolding.TimesAsync([x]))[0]);
        Close(new Matrix(1, y.Length, y).Times(rows).Values, (await unfolding.TransposeTimesAsync([y]))[0]);
        Close([Vectors.Dot<double>(rows.Values, rows.Values)], [unfolding.SquaredNorm]);
        Close(
            rows.Times(new Matrix(x.Length, 1, x)).Values,
            (
                await (
                    await new TrialTensor(await trials.CopyAsync(train, scaling)).OpenAsync(
                        [.. train.Select((_, row) => row)],
                        null
                    )
                ).TimesAsync([x])
            )[0]
        );

        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];

        void Close(double[] expected, double[] found)
        {
            var slack = tolerance * expected.Max(Math.Abs);
            Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) <= slack);
        }
    }

    [Fact]
    public async Task AConstantFeatureGetsNoGain()
    {
        var data = new TestTrials(8, 2, 0);
        for (var trial = 0; trial < 8; trial++)
        {
            data.Values.Row(trial)[..TestTrials.Times].Fill(0.3);
        }

        var gain = (await data.Tensor().ScalingsAsync(true, data.Training.Trials))[0]!.Gain;
        Assert.Equal([0], gain.Values.Index().Where(entry => entry.Item == 0).Select(entry => entry.Index));
    }
}
