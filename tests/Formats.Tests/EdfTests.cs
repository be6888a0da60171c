using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Numerics.Threading;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class EdfTests
{
    private static readonly EdfSample Plain = new(new SignalSample("Fz"), new SignalSample("Cz"));

    private static IEnumerable<double> Halves(int count, double scale = 1) =>
        Counting(count).Select(value => value * scale / 2);

    [Theory]
    [InlineData("-1", 0, 12, null)]
    [InlineData("", 0, 12, null)]
    [InlineData("-1", 5, 8, "cut short")]
    [InlineData("3", 5, 8, "cut short")]
    [InlineData("2", 0, 8, "the rest was ignored")]
    public void WholeRecordsAreKept(string stated, int cutBytes, int samples, string? warning)
    {
        using var recording = (Plain with { StatedRecords = stated }).Open(cutBytes);

        AssertClose(Halves(samples), recording.Row(1));
        Assert.Equal(warning is null, recording.Warnings.Count == 0);
        Assert.All(recording.Warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("0.25", 16)]
    [InlineData("0,25", 16)]
    [InlineData("0.00004", 100_000)]
    [InlineData("10", 0.4)]
    public void RecordsMayLastAnyTime(string seconds, double rate)
    {
        using var recording = new EdfSample(new SignalSample("Fz", Low: "-49,5", High: "50,5"))
        {
            Seconds = seconds,
        }.Open();

        Assert.Equal(rate, recording.Rate);
        AssertClose(Halves(12).Select(value => value + 0.5), recording.Row(0));
    }

    [Theory]
    [InlineData("uV", 1)]
    [InlineData("UV", 1)]
    [InlineData("", 1)]
    [InlineData("\u00B5V", 1)]
    [InlineData("\u00C2\u00B5V", 1)]
    [InlineData("\u00CE\u00BCV", 1)]
    [InlineData("\u0083\u00CAV", 1)]
    [InlineData("\u00E6V", 1)]
    [InlineData("?V", 1)]
    [InlineData("mV", 1e3)]
    [InlineData("V", 1e6)]
    [InlineData("nV", 1e-3)]
    public void UnitsBecomeMicrovolts(string unit, double scale)
    {
        using var recording = new EdfSample(new("Fz"), new("Cz", Unit: unit)).Open();

        Assert.Equal(ChannelKind.Brain, recording.Channels[1].Kind);
        AssertClose(Halves(12, scale), recording.Row(1));
    }

    [Theory]
    [InlineData("774", 6)]
    [InlineData("999", 0)]
    [InlineData("?", 0)]
    public void TheStatedHeaderSizeCountsOnlyWhereItFits(string stated, int padding)
    {
        var bytes = Plain.ToBytes();
        bytes =
        [
            .. bytes[..184],
            .. stated.PadRight(8).Select(digit => (byte)digit),
            .. bytes[192..768],
            .. new byte[padding],
            .. bytes[768..],
        ];
        using var recording = RecordingFile.Open(new MemoryFiles { ["a.edf"] = bytes }, "a.edf");

        AssertClose(Halves(12), recording.Row(1));
    }

    [Fact]
    public void AnInvertedRangeInvertsTheSignalAndAnEmptyOneMarksItBad()
    {
        using var recording = new EdfSample(new("Fz", Low: "50", High: "-50"), new("Cz", Low: "0", High: "0")).Open();

        AssertClose(Halves(12, -1), recording.Row(0));
        Assert.Equal([false, true], recording.Channels.Select(channel => channel.IsBad));
        recording.AssertWarns("no usable range for Cz");
    }

    [Fact]
    public void TheRateOfMostElectrodesIsTheUsualOne()
    {
        using var recording = new EdfSample(
            new("ECG", 8),
            new("EMG", 8),
            new("EOG", 8),
            new("Fz"),
            new("Cz"),
            new("Pz", 2)
        ).Open();

        Assert.Equal(["Fz", "Cz"], recording.Names());
        Assert.Equal([2, 8], recording.OtherRates.Select(other => other.Rate));
        AssertClose(Halves(6), recording.OtherRates[0].Row(0));
        recording.AssertWarns("Pz (2 Hz)");
    }

    [Fact]
    public void DuplicatesAreNumberedAndDummiesLeftOut()
    {
        using var recording = new EdfSample(
            new("T8"),
            new("-", Low: "0", High: "0"),
            new("T8-0"),
            new("-"),
            new("t8")
        ).Open();

        Assert.Equal(["T8-1", "T8-0", "t8-2"], recording.Names());
        recording.AssertWarns("dummy");
    }

    [Theory]
    [InlineData("EEG Fp1-Ref", "uV", "Brain")]
    [InlineData("ECoG 12", "uV", "Brain")]
    [InlineData("Temp1", "uV", "Brain")]
    [InlineData("POL LA1", "uV", "Brain")]
    [InlineData("EEG EKG1-REF", "uV", "Ecg")]
    [InlineData("VEOGu", "uV", "Eog")]
    [InlineData("EMG submental", "uV", "Emg")]
    [InlineData("STI 014", "", "Trigger")]
    [InlineData("Resp oro-nasal", "", "Other")]
    [InlineData("Finger", "%", "Other")]
    public void NameAndUnitTellTheKind(string label, string unit, string kind)
    {
        using var recording = new EdfSample(new("Fz"), new(label, Unit: unit)).Open();

        Assert.Equal(kind, recording.Channels[1].Kind.ToString());
    }

    [Fact]
    public void GapsSplitTheRecordingAndShiftNoEvent()
    {
        using var recording = (
            Plain with
            {
                Reserved = "EDF+D",
                Annotations = ["+0.5||$+1|a|$", "+1.5||$", "+10.5||$+11~0.25|b|c|$"],
            }
        ).Open();

        Assert.Equal([new(0, 8, 0), new Segment(8, 4, 10)], recording.Segments);
        Assert.Equal([new(0.5, 0, "a"), new(10.5, 0.25, "b"), new RecordedEvent(10.5, 0.25, "c")], recording.Events);
    }

    [Fact]
    public void TimesOutOfOrderAreIgnoredOnlyInAContinuousFile()
    {
        var sample = Plain with { Reserved = "EDF+C", Annotations = ["+0||$", "+0||$+x|odd|$", "+0||$"] };
        using var recording = sample.Open();

        Assert.Single(recording.Segments);
        recording.AssertWarns("out of order");
        recording.AssertWarns("without a readable time");
        AssertRefused(() => (sample with { Reserved = "EDF+D" }).Open(), "a.edf", "record 2");
    }

    [Fact]
    public void AnnotationsAloneReadInEitherEncoding()
    {
        using var recording = new EdfSample
        {
            Records = 1,
            Seconds = "0",
            Annotations = ["+0||$+30~30|s\u00FC\u00DF|$+60,5|s\u00C3\u00BC\u00C3\u009F|$"],
        }.Open();

        Assert.Empty(recording.Channels);
        Assert.Equal([new(30, 30, "süß"), new RecordedEvent(60.5, 0, "süß")], recording.Events);
    }

    [Fact]
    public void AListThatRunsOnFromTheRecordsTimeKeepsItsOwnOnset()
    {
        using var recording = (Plain with { Records = 1, Annotations = ["+0||+0.75|late|$"] }).Open();

        Assert.Contains(new RecordedEvent(0.75, 0, "late"), recording.Events);
    }

    [Fact]
    public void StatusBitsAboveTheTriggerLinesMakeNoEvents()
    {
        int[] status =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(at =>
                    (
                        at is 5 or 6 ? 300
                        : at == 20 ? 2
                        : 0
                    ) | (at < 12 ? 0x9C0000 : 0x1D0000)
                ),
        ];
        int[] negative = [.. Enumerable.Range(0, 24).Select(at => -100_000 * at)];
        using var recording = new EdfSample(new("Fz", 8, Values: negative), new("Status", 8, "Boolean", Values: status))
        {
            IsBdf = true,
        }.Open();

        Assert.Equal([new(0.625, 0, "300"), new RecordedEvent(2.5, 0, "2")], recording.Events);
        AssertClose(Halves(24, -100_000), recording.Row(0));
    }

    [Fact]
    public void ATriggerChannelAtAnotherRateGivesItsEventsToo()
    {
        int[] codes = [.. Enumerable.Range(0, 24).Select(at => at == 5 ? 14 : 0)];
        using var recording = new EdfSample(new("Fz"), new("Trigger", 8, Values: codes)).Open();

        Assert.Equal([new RecordedEvent(0.625, 0, "7")], recording.Events);
    }

    [Fact]
    public void ErrorsNameTheCauseAndNeverThePatient()
    {
        var bytes = Plain.ToBytes();
        Assert.All(
            new (byte[] Bytes, string Cause)[]
            {
                ([], "empty"),
                (bytes[1..], "not an EDF"),
                (bytes[..300], "ends before"),
                (bytes[..770], "first record"),
                ((Plain with { Seconds = "0" }).ToBytes(), "sampling rate"),
            },
            file =>
            {
                var message = Assert
                    .Throws<Numerics.InputException>(() =>
                        RecordingFile.Open(new MemoryFiles { ["a.edf"] = file.Bytes }, "a.edf")
                    )
                    .Message;
                Assert.Matches($"^a.edf: .*{file.Cause}", message);
                Assert.DoesNotContain("Secret", message, StringComparison.Ordinal);
            }
        );
    }

    [Theory]
    [InlineData(37, 500)]
    [InlineData(300_000, 1)]
    public void ThreadsReadAnyStretchFromDisk(int perRecord, int records)
    {
        using var folder = new ScratchFolder();
        int[] values = [.. Enumerable.Range(0, perRecord * records).Select(at => at % 30_011 - 15_000)];
        File.WriteAllBytes(
            folder["a.edf"],
            new EdfSample(new("Fz", perRecord), new("Cz", perRecord, Values: values)) { Records = records }.ToBytes()
        );
        using var recording = RecordingFile.Open(new DiskFiles(folder.Root), "a.edf");

        Parallelism.For(8, index =>
        {
            var start = index * 1013;
            var piece = new double[(values.Length - index * 1013) >> (2 * index)];
            recording.Read([1], start, piece.Length, piece);
            Assert.True(values.Skip(start).Take(piece.Length).Select(value => value / 2.0).SequenceEqual(piece));
        });
    }
}
