using Polyad.Formats.Metadata;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

/// <summary>Workbooks, BIDS's tables, other programs' positions, and files that are not read.</summary>
public sealed class LabTableTests
{
    private const string BidsEvents = "sub-01_task-a_events.tsv";

    private static MemoryFiles Book(params string[] sheets) => new() { ["t.xlsx"] = WorkbookSample.Of(sheets) };

    [Theory]
    [InlineData("onset|duration|label\n=0.5|=0.25|\"süß\", a\n=1.125|=0|left hand\n=1234.5|=1|=7")]
    [InlineData("Study 3\n\n|Onset (s)|Duration|Label\n\n|0.5|0.25|\"süß\", a\n|1.125||left hand\n\n|=1234.5|1|7")]
    [InlineData("onset|duration|label\n0,5|0,25|\"süß\", a\n=1.125|#N/A|left hand\n=1234.5|=1|=7")]
    public void AWorkbookReadsAsItsCsvDoes(string sheet)
    {
        var csv = new MemoryFiles
        {
            { "t.csv", "onset,duration,label\n0.5,0.25,\"\"\"süß\"\", a\"\n1.125,0,left hand\n1234.5,1,7" },
        };

        Assert.Equal(EventTable.Read(csv, "t.csv"), EventTable.Read(Book(sheet), "t.xlsx"));
        Assert.Equal(EventTable.Read(csv, "t.csv"), EventTable.Read(Book("", "Notes|on this study", sheet), "t.xlsx"));
    }

    [Fact]
    public void AWorkbookServesForEveryTable()
    {
        var files = Book("Title\ntime|x|y|name|label\n=0|=1|=2|Fz|a\n=0.1|=3|=4|Cz|b");
        using var recording = RecordingFile.Open(files, "t.xlsx");

        Assert.Equal([1, 3, 2, 4], recording.ReadAll());
        Assert.Equal(["x", "y"], StimulusTable.Read(files, "t.xlsx").Names);
        Assert.Equal([2, 4], StimulusTable.Read(files, "t.xlsx").Feature("Y"));
        Assert.Equal(["a", "b"], LabelTable.Read(files, "t.xlsx", 2));
        Assert.Equal([new Position(3, 4, 0)], PositionTable.Read(files, "t.xlsx", ["Cz"]));
    }

    [Fact]
    public void AFailedFormulaAndADamagedWorkbookAreNamed()
    {
        AssertRefused(() => EventTable.Read(Book("onset|duration\n\n=1|#DIV/0!"), "t.xlsx"), "line 3", "DIV0");
        AssertRefused(
            () => EventTable.Read(new MemoryFiles { { "t.xlsx", "onset\n1" } }, "t.xlsx"),
            "t.xlsx",
            "workbook"
        );
    }

    [Theory]
    [InlineData(BidsEvents, "word\tonset\tlabel\n\"Come\t1.125\ta\n1,2\t2.125\tb\nhere\"\t3.125\tc")]
    [InlineData("t.csv", "onset,label,word\n1.125,a,\"Come\n2.125,b,on\n3.125,c,here\"")]
    [InlineData("t.csv", "onset (samples),onset,label_s,label\n9,1.125,x,a\n9,2.125,x,b\n9,3.125,x,c")]
    public void OtherColumnsDoNotDisturbTheEvents(string path, string text) =>
        Assert.Equal(
            [new(1.125, 0, "a"), new(2.125, 0, "b"), new RecordedEvent(3.125, 0, "c")],
            EventTable.Read(new MemoryFiles { { path, text } }, path)
        );

    [Fact]
    public void AChosenColumnLabelsEventsButHidesNoBadSpan()
    {
        var files = new MemoryFiles
        {
            { BidsEvents, "onset\ttrial_type\tvalue\n1\tgo\t11\n2\tBAD_eye\t5\n3\trest\tn/a" },
        };

        Assert.Equal(
            ["11", "BAD_eye", "rest"],
            EventTable.Read(files, BidsEvents, labelColumn: "Value").Select(item => item.Label)
        );
        AssertRefused(
            () => EventTable.Read(files, BidsEvents, labelColumn: "code"),
            "input.label_column",
            "trial_type, value"
        );
    }

    [Theory]
    [InlineData("p.locs", "1\t0\t0.5\tFpz.\n2\t90\t0.5\tT8..\n3 0 0 Cz")]
    [InlineData(
        "p.ced",
        "Number\tlabels\ttheta\tradius\tX\tY\tZ\t\n1\tFpz\t0\t0.5\t1\t0\t0\t\n"
            + "2\tT8\t90\t0.5\t\t\t\t\n3\tCz\t\t\t0\t0\t1\n4\tEOG\t\t\t\t\t"
    )]
    [InlineData("p.sfp", "FidNz 0 1.1 0\nFpz\t0\t1\t0\nT8 1 0 0\nCz 0 0 1")]
    [InlineData(
        "p.elc",
        "# ASA\nUnitPosition mm\nNumberPositions= 3\nPositions\n0 1 0\n1 0 0\n0 0 1\nLabels\nFpz\nT8\nCz"
    )]
    [InlineData(
        "p.elc",
        "NumberPositions= 3\nPositions\nFpz :\t1\t0\t0\nT8 :\t0\t-1\t0\nCz :\t0\t0\t1\nLabels\nFpz\tT8\tCz"
    )]
    public void OtherProgramsPositionsFaceTheSameWay(string path, string text)
    {
        var found = PositionTable.Read(new MemoryFiles { { path, text } }, path, ["T8", "EEG Fpz-Ref", "Cz", "Oz"]);

        AssertClose(
            [1, 0, 0, 0, 1, 0, 0, 0, 1],
            found[..3].SelectMany(at => new[] { at!.Value.X, at.Value.Y, at.Value.Z })
        );
        Assert.Null(found[3]);
    }

    [Theory]
    [InlineData("a.cnt", "RIFF1234CNT LIST1234", "ANT")]
    [InlineData("a.TRC", "* MICROMED", "Micromed")]
    [InlineData("a.edf", "/annex/objects/MD5E-s1--0.edf", "datalad get")]
    [InlineData("a.mefd/x", "", "MEF3")]
    [InlineData("data/x", "", "folder")]
    public void AFileThatIsNotReadIsNamedWithItsFormat(string path, string content, string words)
    {
        using var folder = new ScratchFolder();
        folder.Write(path, content);

        AssertRefused(() => RecordingFile.Open(new DiskFiles(folder.Root), path.Split('/')[0]), words);
    }

    [Fact]
    public void ALinkWithoutContentSaysHowToFetchIt()
    {
        Prerequisite.Require(!OperatingSystem.IsWindows(), "symbolic links need a privilege on Windows");
        using var folder = new ScratchFolder();
        File.CreateSymbolicLink(folder["a.edf"], ".git/annex/objects/x.edf");

        AssertRefused(() => RecordingFile.Open(new DiskFiles(folder.Root), "a.edf"), "datalad get");
    }
}
