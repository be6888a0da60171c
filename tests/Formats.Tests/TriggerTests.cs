using System.Globalization;
using Polyad.Formats.Events;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class TriggerTests
{
    private const int Rate = 250;

    /// <param name="levels">Each lasts 20 samples, or as many as follow its x.</param>
    [Theory]
    [InlineData("0 1 0 2 0 1 0", "1 2 1", null)]
    [InlineData("0 1x1 0 2x1 3x1 0 1x1 0", "1 2 3 1", null)]
    [InlineData("0 1 0 99x1 0 1 0", "1 99 1", null)]
    [InlineData("0 1 3 1 2 3 2 1 3 2", "1 3 1 2 3 2 1 3 2", null)]
    [InlineData("1 3 1 3 1 3", "3 1 3 1 3", null)]
    [InlineData("1x300 2x200 1x300 2x200", "2 1 2", null)]
    [InlineData("1x900 2x300 1x900 2x300", "2 1 2", null)]
    [InlineData("0x5 1x300 0x5 1x300 0x5", "1 1", null)]
    [InlineData("0 3 1 0 3 2 0 1 3 0", "3 1 3 2 1 3", null)]
    [InlineData("0 5 0x1 5 0x1 5 0", "5 5 5", null)]
    [InlineData("0 300 0 301 0", "300 301", null)]
    [InlineData("0 1 129 1 0 2 130 2 0", "1 128 2 128", "lines (128)")]
    [InlineData("0 1 257 1 0 256 258 2 0 1 513 512 0", "1 256 256 2 1 512", "lines (768)")]
    [InlineData("0 1 5 1 2 10 2 1", "1 4 2 8 1", "lines (12)")]
    [InlineData("0 256 257 256 0 512 514 512 0", "256 257 512 514", "still held")]
    [InlineData("255x99 1 255x99 2 255x99 1 255x99 0x5", "1 2 1", "rests at 255")]
    [InlineData("0x900 255x99 1 255x999 2 255x99 1 255x99", "1 2 1", "rests at 255")]
    [InlineData("1x300 0x5 1x300 0x5 1x300", "0 0", "rests at 1")]
    [InlineData("65280x99 65281 65280x99 65282 65280x99", "1 2", "always high")]
    [InlineData("0 1x1 3 2x1 0 4x1 12 0", "3 12", "glitches of one sample, which make no events: 3")]
    [InlineData("0 7 0 7x1 0 7 0 7x9 0x1 7x10 0 7 0 7 0", "7 7 7 7 7", "glitches")]
    public void StepsGiveTheEventsThatWereMeant(string levels, string expected, string? warning)
    {
        var (events, warnings) = Find(Samples(levels));

        Assert.Equal(expected, string.Join(' ', events.Select(item => item.Label)));
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(127, "1 2")]
    [InlineData(128, "128 128")]
    [InlineData(255, "1 129 1 2 130 2")]
    public void AMaskTakesItsLinesAsTheyAre(long mask, string expected) =>
        Assert.Equal(
            expected,
            string.Join(' ', Find(Samples("0 1 129 1 0 2 130 2 0"), mask).Events.Select(item => item.Label))
        );

    [Fact]
    public void ACodeBeginsWithItsFirstLine() =>
        Assert.Equal([new RecordedEvent(20.0 / Rate, 0, "3")], Find(Samples("0 1x1 3 0")).Events);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(20, 1)]
    [InlineData(20, 5)]
    public void LongSeriesOfCodesKeepEveryOne(int gap, int length)
    {
        var random = new SeededRandom(2);
        List<int> codes = [1];
        while (codes.Count < 400)
        {
            codes.Add(1 + (codes[^1] + (int)(6 * random.NextDouble())) % 7);
        }

        var levels = codes.Select(code => gap == 0 ? $"{code}x60" : $"{code}x{length} 0x{gap}");
        var (events, warnings) = Find(Samples("0 " + string.Join(' ', levels)));

        Assert.Equal(codes.Select(code => $"{code}"), events.Select(item => item.Label));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(5000, 30, 0, 30)]
    [InlineData(-5000, 0.25, 0, 30)]
    [InlineData(5, 0.05, 0, 30)]
    [InlineData(0, 30, 0, 0)]
    [InlineData(0, 0.25, 0, 0)]
    [InlineData(0, 0, 3, 0)]
    [InlineData(0, 0, 12, 0)]
    public void AnAnalogueChannelGivesItsPulsesAndNoMore(double pulse, double noise, double wave, int expected)
    {
        var random = new SeededRandom(3);
        double Value(int time) =>
            (time % 500 is >= 100 and < 120 ? pulse : 0) + noise * random.NextNormal() + wave * Math.Sin(time / 50.0);
        var events = Find([.. Enumerable.Range(0, 60 * Rate).Select(Value)]).Events;

        AssertClose(Counting(expected).Select(number => 2 * number + 0.4), events.Select(item => item.Onset));
    }

    private static double[] Samples(string levels) =>
        [
            .. from level in levels.Split(' ')
            let parts = Array.ConvertAll(level.Split('x'), part => int.Parse(part, CultureInfo.InvariantCulture))
            from _ in Enumerable.Range(0, parts.Length > 1 ? parts[1] : 20)
            select (double)parts[0],
        ];

    private static (RecordedEvent[] Events, List<string> Warnings) Find(double[] values, long? mask = null)
    {
        using var recording = new MemoryRecording(
            [new("Trigger", ChannelKind.Trigger)],
            Rate,
            new Matrix(1, values.Length, values)
        );
        List<string> warnings = [];
        return (Triggers.Find(recording, mask, warnings), warnings);
    }
}
