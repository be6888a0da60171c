using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Audio;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Tests.Audio;

public sealed class MusicalFeatureTests
{
    private const int Rate = 11025;
    private const int Seconds = 8;

    [Theory]
    [InlineData(60)]
    [InlineData(65)]
    [InlineData(58)]
    public void MajorAndMinorChordsGiveModeItsTwoSigns(int tonic)
    {
        Assert.All(Feature("mode", Chords(tonic, third: 4)), mode => Assert.True(mode > 0, $"major: {mode}"));
        Assert.All(Feature("mode", Chords(tonic, third: 3)), mode => Assert.True(mode < 0, $"minor: {mode}"));
    }

    [Fact]
    public void ChordsHaveMoreKeyClarityThanNoise()
    {
        var random = new SeededRandom(1);
        Assert.True(
            Feature("key_clarity", Chords(60, 4)).Min() > Feature("key_clarity", Sound(_ => random.NextNormal())).Max()
        );
    }

    [Fact]
    public void AClickTrackHasMorePulseClarityThanRandomClicks()
    {
        var random = new SeededRandom(2);
        var irregular = Feature(
            "pulse_clarity",
            Clicks(Enumerable.Range(0, 2 * Seconds).Select(_ => Seconds * random.NextDouble()))
        );
        Assert.True(Feature("pulse_clarity", Beat(2)).Min() > irregular.Max());
    }

    [Fact]
    public void AFasterBeatRaisesTheFluctuationCentroid()
    {
        double[] centroids =
        [
            .. new[] { 1.0, 2, 4, 7 }.Select(beat => Feature("fluctuation_centroid", Beat(beat)).Average()),
        ];
        Assert.Equal(centroids.Order(), centroids);
    }

    [Fact]
    public void ASteadyTremoloHasItsOwnRateAsCentroidAndLessEntropyThanNoise()
    {
        var random = new SeededRandom(3);
        var tremolo = Sound(time => Math.Exp(Math.Sin(2 * Math.PI * 3 * time)) * Math.Sin(2 * Math.PI * 1000 * time));
        Assert.All(Feature("fluctuation_centroid", tremolo), centroid => Assert.InRange(centroid, 2.8, 4));
        Assert.True(
            Feature("fluctuation_entropy", tremolo).Max()
                < Feature("fluctuation_entropy", Sound(_ => random.NextNormal())).Min()
        );
    }

    [Fact]
    public void TheGainDoesNotMatterAndSilenceIsZero()
    {
        var chords = Chords(60, 4);
        Assert.Equal(
            Features(chords).Values,
            Features([.. chords.Select(value => 1e-7 * value)]).Values,
            (left, right) => Math.Abs(left - right) < 1e-6
        );
        Assert.All(Features(new double[Rate * Seconds]).Values, value => Assert.Equal(0, value));
        Assert.Equal(Seconds - 2, Features(chords).Rows);
    }

    private static Matrix Features(double[] sound) =>
        MusicalFeatures.Of(new MemoryRecording([new Channel("mono")], Rate, new Matrix(1, sound.Length, sound)));

    private static double[] Feature(string name, double[] sound) =>
        Features(sound).Column(MusicalFeatures.Names.ToList().IndexOf(name));

    private static double[] Sound(Func<double, double> wave) =>
        [.. Enumerable.Range(0, Rate * Seconds).Select(sample => wave((double)sample / Rate))];

    /// <summary>I, IV, V, I, each for 0.75 s, in notes of four harmonics.</summary>
    private static double[] Chords(int tonic, int third) =>
        Sound(time =>
        {
            var root = tonic + new[] { 0, 5, 7, 0 }[(int)(time / 0.75) % 4];
            return new[] { root, root + third, root + 7 }.Sum(note =>
                Enumerable
                    .Range(1, 4)
                    .Sum(harmonic =>
                        Math.Sin(2 * Math.PI * harmonic * 440 * Math.Pow(2, (note - 69) / 12.0) * time) / harmonic
                    )
            );
        });

    private static double[] Beat(double perSecond) =>
        Clicks(Enumerable.Range(0, (int)(Seconds * perSecond)).Select(beat => beat / perSecond));

    private static double[] Clicks(IEnumerable<double> times)
    {
        var random = new SeededRandom(4);
        var sound = new double[Rate * Seconds];
        foreach (var start in times.Select(time => (int)(time * Rate)))
        {
            for (var sample = start; sample < Math.Min(sound.Length, start + Rate / 5); sample++)
            {
                sound[sample] += random.NextNormal() * Math.Exp((start - sample) / (0.015 * Rate));
            }
        }

        return sound;
    }
}
