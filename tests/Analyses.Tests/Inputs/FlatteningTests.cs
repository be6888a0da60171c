using Polyad.Calibration;
using Polyad.Inputs.Settings;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Tests.Inputs;

public sealed class FlatteningTests
{
    [Theory]
    [InlineData(0, 0.02)]
    [InlineData(2, 0.2)]
    public async Task AutoLevelsAnyBackgroundAndKeepsARhythm(double exponent, double step)
    {
        const int Seconds = 40;
        var signals = NoiseEeg.Pink(8, InputFolder.Rate, Seconds, new SeededRandom(1), exponent).Microvolts;
        for (var entry = 0; entry < signals.Values.Length; entry++)
        {
            signals.Values[entry] += 20 * double.SinPi(2 * 10.0 * entry / InputFolder.Rate);
        }

        using var folder = new InputFolder();
        folder.Edf("s.edf", "a b c d e f g h", signals);
        var transform = new TransformSettings
        {
            Band = new(4, 40),
            Resolution = 2,
            Window = 1,
            Step = step,
            Flatten = Flattening.Auto,
        };
        var made = await folder.OneAsync(InputFolder.Request("s.edf") with { Transform = transform });
        var means = made.Tensor.Frequencies.Index().ToLookup(bin => bin.Item == 10, bin => MeanAt(bin.Index));
        Assert.All(means[false], mean => Assert.InRange(mean, 0.7, 1.4));
        Assert.True(means[true].Single() > 5);

        double MeanAt(int bin) =>
            made
                .Values.Chunk(made.Tensor.Shape[2])
                .Where((_, row) => row % made.Tensor.Shape[1] == bin)
                .Average(line => line.Average());
    }

    [Fact]
    public void AnExponentIsStoredAsTheNumberThatItAlwaysWas()
    {
        Assert.Equal(ValueCodec.Encode(1.5), ValueCodec.Encode(new Flattening(1.5)));
        Assert.Equal(new Flattening(1.5), ValueCodec.Decode<Flattening>(ValueCodec.Encode(1.5)));
        Assert.Equal(Flattening.Auto, ValueCodec.Decode<Flattening>(ValueCodec.Encode(Flattening.Auto)));
    }
}
