using Polyad.Numerics.Blocks;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Decoding;

/// <summary>
/// Noisy trials with an offset and a spread for each electrode and frequency. Class c, from 1 on, raises a patch on
/// electrode c.
/// </summary>
internal sealed class TestTrials
{
    public const int Electrodes = 5;
    public const int Frequencies = 4;
    public const int Times = 19;
    public const int Length = Electrodes * Frequencies * Times;

    public TestTrials(int count, int classes, double effect, int seed = 1)
    {
        var random = new SeededRandom(seed);
        Classes = classes;
        Labels = [.. Enumerable.Range(0, count).Select(trial => trial % classes)];
        Values = Matrix.Create(count, Length, (trial, entry) =>
        {
            var electrode = entry / Times / Frequencies;
            var frequency = entry / Times % Frequencies;
            var time = entry % Times;
            var raised = Labels[trial] > 0 && electrode == Labels[trial] && frequency is 1 or 2 && time is > 4 and < 14;
            return 0.02 * frequency + (1 + 0.1 * electrode) * (random.NextNormal() + (raised ? effect : 0));
        });
    }

    public int Classes { get; }

    public int[] Labels { get; }

    /// <summary>A row for each trial.</summary>
    public Matrix Values { get; }

    /// <summary>The first quarter of the trials.</summary>
    public int[] Test => [.. Enumerable.Range(0, Labels.Length / 4)];

    public Training Training => Training.Except(Test, Labels, Classes);

    /// <summary>In two unequal blocks.</summary>
    public TrialTensor Tensor(double unit = 1, Precision precision = Precision.Single)
    {
        const int Plane = Frequencies * Times;
        var stored = AxisOrder.Permute<double>(
            [.. Values.Values.Select(value => value * unit)],
            [Values.Rows, Electrodes, Plane],
            [1, 0, 2]
        );
        return new(
            new LocalBlocks([
                .. stored
                    .Chunk(3 * Values.Rows * Plane)
                    .Select(part =>
                        DenseTensor.FromValues(
                            part,
                            [part.Length / Values.Rows / Plane, Values.Rows, Frequencies, Times],
                            precision
                        )
                    ),
            ])
        );
    }
}
