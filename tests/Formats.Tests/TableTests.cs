using System.Globalization;
using System.Text;
using Polyad.Formats.Metadata;
using Polyad.Formats.Recordings;
using Polyad.Formats.Tables;
using Polyad.Formats.Text;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class TableTests
{
    private const string Clean = "onset,duration,label\n0.5,0.25,süß\n1.125,0,left hand\n1234.5,1,7\n";

    private static readonly RecordedEvent[] Events =
    [
        new(0.5, 0.25, "süß"),
        new(1.125, 0, "left hand"),
        new(1234.5, 1, "7"),
    ];

    private static MemoryFiles Table(string text) => new() { { "t.csv", text } };

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void AnyEncodingAndLineEndReadsAlike(string name, bool marked) =>
        Assert.All(new[] { "\n", "\r\n", "\r" }, end =>
        {
            var encoding = Encoding.GetEncoding(name);
            Assert.Equal(
                Clean,
                TextFile.Decode(
                    [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Clean.ReplaceLineEndings(end))],
                    "t"
                )
            );
        });

    [Fact]
    public void AnotherCodePageIsNamedUnlessItIsInAComment()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;

        AssertRefused(
            () => TextFile.Decode(cyrillic.GetBytes("a = 1 # покой\r\nb = \"покой\""), "t"),
            "line 2",
            "UTF-8"
        );
        Assert.Equal("é é", TextFile.Decode([0xC3, 0xA9, 0x20, 0xE9], "t"));
        AssertRefused(() => TextFile.Decode([.. "PK"u8, 3, 4, 20, 0], "t"), "workbook");
    }

    [Theory]
    [InlineData(Clean)]
    [InlineData("onset;duration;label\n0,5;0,25;süß\n1,125;0;left hand\n1.234,5;1;7,0")]
    [InlineData("ONSET \tDuration\tTrial Type\n0,5\t0,25\tsüß\n\t\t\n1,125\tn/a\tleft hand\n1\u00A0234,5\t1\t7\n")]
    [InlineData(
        "sep=;\nStudy 3;;\n;;\nonset;duration;label;\n0.5;0.25;süß;\n  \n1.125;;left hand;\n1234.5;1;7.0;\n;;;\n"
    )]
    [InlineData(
        "Export\nTime,12:00\n\n\"label\", \"onset\", \"end\"\n\"su\u0308ß\", \"0.5\", 0.75\n\"left hand\",1.125,1.125\n7,\"1,234.5\",1235.5"
    )]
    [InlineData("Values,,\nonset,duration,cue\nms,s,\n5e2,.25,süß\n1125,0,left hand\n1234500,1,7")]
    [InlineData(
        ",onset (ms),duration_s,label,note\n0,500,0.25,süß,\"a,\nb\"\n1,1125,0,left hand\n2,1234500,1,7,5\" disk"
    )]
    [InlineData("# onset duration label\n0,5   0,25 süß\n 1,125\t0 \"left hand\"\n1234,5 1 7")]
    public void EventsReadAlikeHoweverTheyWereSaved(string text)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        var events = EventTable.Read(Table(text), "t.csv");
        CultureInfo.CurrentCulture = culture;

        Assert.Equal(Events, events);
    }

    [Theory]
    [InlineData("onset\tlabel\n\n1,125\ta", "line 3: \"1,125\" in column \"onset\" could be 1125 or a decimal")]
    [InlineData("onset;label\n0,5;a\n1.125;b", "line 3: \"1.125\"")]
    [InlineData("onset,label\n0.5,a\n\"1,125\",b", "line 3: \"1,125\"")]
    [InlineData("onset,label\n0,5,a", "line 2: it has 3 values for 2 columns")]
    [InlineData("onset,label\n#DIV/0!,a\n2,b", "line 2: \"#DIV/0!\"")]
    [InlineData("onset,label\n1,a\n,b", "line 3: the empty cell")]
    [InlineData("onset,duration\n1,-1", "line 2: the event ends before it starts")]
    [InlineData("onset (samples),label\n1,a", "Give times in seconds")]
    [InlineData("onset,Onset,label\n1,2,a", "two columns")]
    [InlineData("when,label\n1,a", "when, label")]
    [InlineData("1,2\n3,4", "no row of column names")]
    [InlineData("onset,label\n", "no rows")]
    [InlineData("\n\n", "empty")]
    public void WhatIsUnclearNamesItsLineAndValue(string text, string words) =>
        AssertRefused(() => EventTable.Read(Table(text), "t.csv"), "t.csv: ", words);

    [Fact]
    public void AStimulusHasAFeatureForEachColumnOfNumbers()
    {
        var table = StimulusTable.Read(Table("Song\n;Time [s];loud;note;<b>\n0;0;1,5;x;3\n1;0,5;2;y;4"), "t.csv");

        Assert.Equal([0, 0.5], table.Times);
        Assert.Equal(["loud", "<b>"], table.Names);
        Assert.Equal(["t.csv: columns without numbers were left out: note."], table.Warnings);
        Assert.Equal(
            [
                [1.5, 2],
                [3, 4],
            ],
            table.Features
        );
        AssertRefused(() => StimulusTable.Read(Table("time,a\n1,1\n1,2"), "t.csv"), "line 3", "Sort");
        AssertRefused(() => StimulusTable.Read(Table("time,a,b\n1,1,1\n2,NaN,1"), "t.csv"), "line 3", "NaN");
    }

    [Theory]
    [InlineData("a\nb b\na")]
    [InlineData("group\na\nb b\na\n")]
    [InlineData("Session 2\n\nLABEL\na\nb b\n\na\n")]
    [InlineData("trial;Class\n1;a\n2;b b\n3;a")]
    [InlineData("a,b b,a")]
    public void LabelsNeedNoHeader(string text) =>
        Assert.Equal(["a", "b b", "a"], LabelTable.Read(Table(text), "t.csv", 3));

    [Theory]
    [InlineData("0,5 1,5\n2,5 3,5", 0.5, 1.5)]
    [InlineData("1, 2\n3, 4", 1, 2)]
    [InlineData("1,\n3,4\n5,6", 1, double.NaN)]
    [InlineData("nan nan\n3 4\n5 6", double.NaN, double.NaN)]
    [InlineData("Time,12:00\ntime,a\n1,2\n3,4", 1, 2)]
    public void TheFirstRowOfNumbersIsNeitherLostNorSplitWrongly(string text, double first, double second) =>
        Assert.Equal(
            [first, second],
            TextTable.Read(Table(text), "t.csv", "time").Numbers([0, 1], allowMissing: true).Select(column => column[0])
        );

    [Fact]
    public void ALabelMayBeginWithANumber() =>
        Assert.Equal(["10 Hz", "12 Hz"], LabelTable.Read(Table("label\n10 Hz\n12 Hz"), "t.csv", 2));

    [Theory]
    [InlineData("a\nb\na\nb", "4 labels for 3 trials")]
    [InlineData("group\na\nb", "2 labels for 3 trials")]
    [InlineData("trial,label\n1,a\n2,\n3,b", "line 3")]
    [InlineData("trial\n1\n2\n3", "no column is named")]
    [InlineData("1,1\n2,1\n3,2", "no row of column names")]
    public void LabelsAreNeverShifted(string text, string words) =>
        AssertRefused(() => LabelTable.Read(Table(text), "t.csv", 3), words);

    [Fact]
    public void LabelsAndPositionsComeFromArraysToo()
    {
        var files = PythonSamples.Files;

        Assert.Equal(["1", "0", "1"], LabelTable.Read(files, "mask.npy", 3));
        Assert.Equal(["1", "2", "1"], LabelTable.Read(Table("1.000e+00\n2.0\n1"), "t.csv", 3));
        Assert.Equal(["left", "süß", "left"], LabelTable.Read(files, "labels.npy", 3));
        Assert.Equal(["left", "süß", "left"], LabelTable.Read(files, "labels.mat", 3));
        Assert.Equal(new Position(1, 3, 5), PositionTable.Read(files, "positions.npy", ["a", "b", "c", "d"])[3]);
        AssertRefused(() => PositionTable.Read(files, "positions.npy", ["a", "b"]), "4 positions for 2 channels");
    }

    [Theory]
    [InlineData("Z;Y;X;Electrode\n6;5;4;cz\n3;2;1,5;FZ\n0;0;0;Nz")]
    [InlineData("Cz 4 5 6\nFz 1.5 2 3")]
    [InlineData("1.5,2,3\n4,5,6")]
    public void PositionsGoByNameOrElseByOrder(string text) =>
        Assert.Equal([new(1.5, 2, 3), new Position(4, 5, 6)], PositionTable.Read(Table(text), "t.csv", ["Fz.", "Cz"]));

    [Fact]
    public void PositionsThatMatchNothingAreRefused() =>
        AssertRefused(() => PositionTable.Read(Table("name,x,y\nA1,1,2"), "t.csv", ["Fz"]), "A1", "Fz");

    [Fact]
    public void ARecordingTakesItsRateFromRoundedTimes()
    {
        var rows = Enumerable
            .Range(0, 600)
            .Select(row => FormattableString.Invariant($"{row / 256.0:F3},{row},{row},{(row == 256 ? "5" : "")}\n"));
        using var recording = RecordingFile.Open(Table("Time,Fz (mV),ECG,Trigger\n" + string.Concat(rows)), "t.csv");

        Assert.Equal(256, recording.Rate);
        Assert.Equal(
            [new("Fz"), new("ECG", ChannelKind.Ecg), new Channel("Trigger", ChannelKind.Trigger)],
            recording.Channels
        );
        Assert.Equal(Counting(600).Select(value => 1000 * value), recording.Row(0));
        Assert.Equal([new RecordedEvent(1, 0, "5")], recording.Events);
    }

    [Theory]
    [InlineData("a,b\n1,2\n3,4", null, "input.rate")]
    [InlineData("time (s),a\n0,1\n1,1\n4,1\n11,1\n31,1\n31.1,1", null, "line 6")]
    [InlineData("time,a\n0,1\n1,1\n2,1", null, "seconds, milliseconds or samples")]
    [InlineData("time,a\n0,1\n4,1\n8,1", 500.0, "input.rate is 500")]
    [InlineData("1,2,3\n4,5,6", 250.0, "a row for each sample")]
    public void ARecordingOfUnclearTimingIsRefused(string text, double? rate, string words) =>
        AssertRefused(() => RecordingFile.Open(Table(text), "t.csv", rate: rate), words);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(12, 0)]
    [InlineData(1, 2)]
    public void AMuseExportTakesItsNominalRateFromItsTimestampsAndBreaksWhereSamplesWereLost(
        int packet,
        int secondsLost
    )
    {
        var rows = Enumerable
            .Range(0, 12_001)
            .Select(row =>
                (
                    Stamp: 1.6e9 + (row - row % packet) / 256.03 + (row > 9000 ? secondsLost : 0),
                    Marker: row == 512 ? 2 : 0
                )
            )
            .Select(row => FormattableString.Invariant($"{row.Stamp:F3},1.5,2.5,3.5,{row.Marker}\n"));
        var files = Table("timestamps,TP9,AF7,Right AUX,Marker0\n" + string.Concat(rows));

        using var recording = RecordingFile.Open(files, "t.csv");
        Assert.Equal(256, recording.Rate);
        Assert.Equal(
            ["TP9", "AF7"],
            recording.Channels.Where(channel => channel.Kind == ChannelKind.Brain).Select(channel => channel.Name)
        );
        Assert.Equal([new RecordedEvent(2, 0, "2")], recording.Events);
        Assert.Equal(secondsLost > 0 ? [0, 9001] : [0], recording.Segments.Select(segment => segment.Start));
    }
}
