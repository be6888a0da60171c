using Polyad.Formats.Channels;
using Polyad.Formats.Content;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class ChannelKindTests
{
    private const int Samples = 6000;

    /// <param name="names">Separated by commas. One that starts with ! must be left out, and no other.</param>
    [Theory]
    [InlineData("HIP 1,HIP 2,TEMP 1,TEMP 2,!POL DC01,!MKR1+,!TRIG1,!Event button,!Light,!LOC,!Chin1")]
    [InlineData("EEG Fp1,EEG Cz,!EEG A2-A1,!ECG ECG")]
    [InlineData("Fp1,O1,!M1-M2,M1,M2")]
    [InlineData("A1-A2,A2-A3,B1-B2,Fz-Cz")]
    [InlineData("A1-A2,C1-C2,C2-C3")]
    [InlineData("LOC1,LOC2,LOC3,ROC1,ROC2,ACC1,ACC2,HR1,HR2,PR1,PR2,MIC1,MIC2,RAT1,RAT2,CING1,LEGA1,MOT1,AUD1,Temp1")]
    [InlineData("TEMP 1-TEMP 2,TEMP 2-TEMP 3,TEMP_POST1,TEMP A1,Temp Pole 1")]
    [InlineData("DC1,DC2,DC3,DC4,DC5,DH1,DH2,LEG1,LEG2,LEG3,LEG4,LEG5,!Chin1,!Chin2")]
    [InlineData("!DC1,!DC2,!DC3,!DC4,!DC5,LH1,LH2,!TRIG,!OSAT,!PR,!Pleth")]
    [InlineData("POL LA1,POL LA2,POL E1,POL E2,!POL E,!POL DC09,!POL DC10,!POL $A1,!POL EKG1")]
    [InlineData("F3-M2,C3-M2,O1-M2,!E1-M2,!E2-M1,!Chin1-Chin2,!Leg/L,!LAT,!Temp rectal,!Abdomen,!EEG ROC-REF")]
    [InlineData("E1,E2,E3,E4,Cz,VREF")]
    [InlineData("EEG.AF3,EEG.T7,!EEG.Counter,!EEG.RawCq,!CQ.AF3,!POW.AF3.Theta,!MOT.Q0,!MarkerIndex,!TIME_STAMP_ms")]
    [InlineData("RAW_TP9,RAW_AF7,!Delta_TP9,!AUX_RIGHT,!Right AUX,!HSI_TP9,!Accelerometer_X,!Battery")]
    [InlineData("EXG Channel 0,EXG Channel 1,!Accel Channel 0,!Other,!Analog Channel 0")]
    [InlineData("EEG 001,!MEG 0113,!IEOG,ECoG 1")]
    public void ANameIsJudgedAmongTheOthers(string names)
    {
        var marked = names.Split(',');
        var channels = ChannelRules
            .Apply([.. marked.Select(name => new ChannelHeader(name.TrimStart('!'), "uV"))], [])
            .Channels;

        Assert.Equal(marked, channels.Select(channel => (channel.Kind == ChannelKind.Brain ? "" : "!") + channel.Name));
    }

    [Fact]
    public void TheStudysMostExactRuleOverrulesNameTypeAndUnit()
    {
        ChannelHeader[] headers =
        [
            new("Label", "mV"),
            new("X1", "uV", ChannelKind.Brain),
            new("X2", "%"),
            new("Fz", "uV"),
        ];
        KindRule[] rules = [new("*", ChannelKind.Brain), new("x*", ChannelKind.Other), new("X2", ChannelKind.Trigger)];
        var described = ChannelRules.Apply(headers, [], rules);

        Assert.Equal("Brain Other Trigger Brain", string.Join(' ', described.Channels.Select(channel => channel.Kind)));
        Assert.Equal(1000, described.Gains[0]);
    }

    [Fact]
    public void SignalsGiveAwayWhatNamesDoNot()
    {
        var random = new SeededRandom(1);
        double Brain(int time) => 20 * random.NextNormal();
        (string Name, Func<int, double> Value)[] signals =
        [
            ("LH1", Brain),
            ("LH2", Brain),
            ("LH3", time => 30 * Brain(time)),
            ("LH4", time => Brain(time) / 30),
            ("LH5", time => time > 4500 ? 2000 * Brain(time) : Brain(time)),
            ("LH6", time => 300 * Brain(time)),
            ("LH7", time => Brain(time) + 5 * time),
            ("LH8", time => Math.Clamp(10 * Brain(time), -50, 50)),
            ("LH9", time => Math.Round(Brain(time) / 30)),
            ("LH10", time => time / 400 % 2 == 0 ? 3276.7 : -3276.8),
            ("!LH11", time => time % 400 < 9 ? 12 : 0),
            ("Cz", time => 5000 * Brain(time)),
            ("Ref", _ => 0),
            ("!seq", time => time % 256),
            ("!tick", time => time / 128),
            ("!port", time => time is > 1500 and < 1510 ? 8 : 0),
            ("!sensor", time => Math.Sin(time / 25)),
            ("!volts", time => 500 * Brain(time)),
            ("!tilt", time => Brain(time) / 2000),
        ];
        using var recording = new MemoryRecording(
            [.. signals.Select(signal => new Channel(signal.Name.TrimStart('!')))],
            250,
            Matrix.Create(signals.Length, Samples, (channel, time) => signals[channel].Value(time))
        );
        var screen = new SignalScreen(recording, "a", isMeant: _ => false);

        Assert.Equal(
            signals.Select(signal => signal.Name),
            screen.Channels.Select(channel => (channel.Kind == ChannelKind.Brain ? "" : "!") + channel.Name)
        );
        Assert.Contains("counts up", screen.Evidence["seq"], StringComparison.Ordinal);
        Assert.Contains("LH6, LH10, Cz", screen.Warnings[1], StringComparison.Ordinal);
        Assert.Empty(new SignalScreen(recording, "a", isMeant: _ => true).Warnings);
    }
}
