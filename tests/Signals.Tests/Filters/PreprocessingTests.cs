using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Filters;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Tests.Filters;

public class PreprocessingTests
{
    private static readonly Channel[] Channels = [new("Fz"), new("C3"), new("C4"), new("Oz"), new("Cz")];

    [Fact]
    public void ASampleHasTheSameBitsHoweverItIsRead()
    {
        var random = new SeededRandom(1);
        var signals = Matrix.Create(5, 30_000, (_, _) => 100 + random.NextNormal());
        using var whole = Chain(signals);
        using var pieces = Chain(signals);
        var expected = Read(whole, [0, 1, 2, 3, 4], 0, (int)whole.Samples);
        for (var trial = 0; trial < 40; trial++)
        {
            var start = random.Next(expected.Columns);
            int[] channels = [random.Next(5), random.Next(5)];
            var piece = Read(pieces, channels, start, 1 + random.Next(Math.Min(6000, expected.Columns - start)));
            Assert.Equal(expected.Row(channels[1]).Slice(start, piece.Columns).ToArray(), piece.Row(1).ToArray());
        }
    }

    [Fact]
    public void NothingLeaksAcrossAGap()
    {
        using var chain = Chain(
            Matrix.Create(5, 30_000, (channel, time) => time < 12_000 ? 0 : 1e3 * Math.Sin(time * (channel + 1) / 9.0))
        );
        Assert.Equal(
            [(1.0, 9400L), (100.0, 10_000L)],
            chain.Segments.Select(segment => (segment.Time, segment.Length))
        );
        Assert.All(Read(chain, [1], 0, 9400).Values, value => Assert.Equal(0, value));
    }

    [Theory]
    [InlineData(256, 100)]
    [InlineData(160, 250)]
    [InlineData(600.614990234375, 200)]
    public void ResamplingKeepsAToneOnItsClockAndAnOffsetMakesNoTones(double from, double to)
    {
        var signals = Matrix.Create(1, (int)(60 * from), (_, time) =>
            20_000 + Math.Sin(2 * Math.PI * 11 * time / from)
        );
        using var resampled = new ResampledRecording(new MemoryRecording(Channels[..1], from, signals), to);
        var values = Read(resampled, [0], 0, (int)resampled.Samples).Values;
        Assert.Equal(60 * to, values.Length, 1.0);
        Assert.All(Enumerable.Range(20, values.Length - 40), time =>
            Assert.Equal(20_000 + Math.Sin(2 * Math.PI * 11 * time / to), values[time], 3e-3)
        );
    }

    [Fact]
    public void AFilterLongerThanItsSignalStillRemovesAnOffset()
    {
        double[] signal = [.. Enumerable.Range(0, 200).Select(time => 5000 + Math.Sin(2 * Math.PI * time / 19.9))];
        Assert.All(FirFilter.BandPass(200, 0.1, 40).Apply(signal), value => Assert.InRange(value, -1.2, 1.2));
    }

    [Theory]
    [InlineData("A1 A2 A3 B'1 B'2 B'4 Ref", "A1-A2 A2-A3 B'1-B'2")]
    [InlineData("Fp1 F7 T3 Fz Cz C4", "Fp1-F7 F7-T3 Fz-Cz")]
    [InlineData("Fp1 F3 F4 T3 T4 T5 T6 X1 X2 X3 X4 X5 A1 A2", "T3-T5 T4-T6 Fp1-F3")]
    [InlineData("F3 C3 Fz Cz TP1 TP2 TP3 LA09 LA10", "F3-C3 Fz-Cz TP1-TP2 TP2-TP3 LA09-LA10")]
    [InlineData("Fz Cz C1 C2 C3 H1 H2 X1 X2", "Fz-Cz C1-C2 C2-C3 H1-H2 X1-X2")]
    [InlineData("C1 C2 C3 C4 Cz F1 F2 F3 F4 Fz", "F3-C3 F4-C4 Fz-Cz")]
    [InlineData("EEG_A2-Ref POL_A3 POL_C2 EEG_C3-Ref POL_C4", "EEG_A2-Ref-POL_A3 POL_C2-EEG_C3-Ref EEG_C3-Ref-POL_C4")]
    [InlineData(
        "EEG_F3-Ref EEG_C3-Ref POL_C2 POL_C3 POL_C4 POL_H1 POL_H2",
        "EEG_F3-Ref-EEG_C3-Ref POL_C2-POL_C3 POL_C3-POL_C4 POL_H1-POL_H2"
    )]
    [InlineData("Amp:Fz Amp:Cz Amp:H1 Amp:H2", "Amp:Fz-Amp:Cz Amp:H1-Amp:H2")]
    [InlineData("H1-G2 H2-G2 H3-G2", "H1-G2-H2-G2 H2-G2-H3-G2")]
    [InlineData("L_H1 L_H2 L_A1 R_H1 R_H3 R_A2", "L_H1-L_H2")]
    [InlineData("H1-H2 H2-H3 H3-H4", "")]
    public void BipolarPairsFollowShaftsOrScalpChains(string labels, string expected)
    {
        var names = labels.Split(' ');
        Assert.Equal(
            expected,
            string.Join(' ', BipolarPairs.Of(names, [], _ => false).Select(pair => string.Join('-', pair)))
        );
    }

    private static CroppedRecording Chain(Matrix signals)
    {
        int[] all = [0, 1, 2, 3, 4];
        Recording chain = new MemoryRecording(
            Channels,
            250,
            signals,
            segments: [new(0, 12_000, 0), new(12_000, 18_000, 100)]
        );
        chain = new Montage(chain, Channels, all, [all, all, all, all, []]);
        chain = new CurrentSourceDensity(
            chain,
            [.. Channels.Select(channel => ElectrodeSystem.Find(channel.Name)!.Value)]
        );
        chain = new FilteredRecording(
            new FilteredRecording(chain, FirFilter.BandPass(250, 1, 70)),
            FirFilter.Notch(250, [50])
        );
        return new CroppedRecording(new ResampledRecording(chain, 200), 1, 150);
    }

    private static Matrix Read(Recording recording, int[] channels, long start, int count)
    {
        var values = new Matrix(channels.Length, count);
        recording.Read(channels, start, count, values.Values);
        return values;
    }
}
