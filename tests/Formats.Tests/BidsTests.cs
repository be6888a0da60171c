using Polyad.Formats.Bids;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

public sealed class BidsTests
{
    private static string[] Found(BidsFilter filter) =>
        [
            .. BidsDataset
                .Find(HandMade.Bids(), "d/", filter)
                .Select(item => $"{item.Subject}{item.Session}{item.Task}{item.Run}"),
        ];

    private static string PathOf(int index) => BidsDataset.Find(HandMade.Bids(), "d", new())[index].Path;

    [Fact]
    public void FiltersChooseRecordings()
    {
        Assert.Equal(["01ago01", "01ago02", "02go", "02rest"], Found(new()));
        Assert.Equal(["02go"], Found(new() { Subjects = ["sub-02"], Tasks = ["go"] }));
        Assert.Equal(["01ago02"], Found(new() { Sessions = ["a"], Runs = ["2"] }));
        Assert.Equal(["02go", "02rest"], Found(new() { Datatypes = ["ieeg"] }));
        AssertRefused(() => Found(new() { Tasks = ["go", "sleep"] }), "\"sleep\"", "go, rest");
        AssertRefused(() => Found(new() { Acquisitions = ["x"] }), "acquisition", "none");
        AssertRefused(() => BidsDataset.Find(HandMade.Bids(), "d/sub-01", new()), "holds the sub-* folders");
    }

    [Fact]
    public void SidecarsAreInheritedAndAreAllThatASiloNeeds()
    {
        var files = HandMade.Bids();
        using var planned = BidsDataset.Open(files, PathOf(0));
        using var recording = BidsDataset.Open(files.Copy(planned.Paths), PathOf(0));

        Assert.Equal(
            [new("Fz", Position: new(-2, 1, 3)), new("Cz", IsBad: true), new Channel("X1", ChannelKind.Ecg)],
            recording.Channels
        );
        Assert.Equal([new(0.5, 0, "left"), new(1, 1, "BAD_move"), new RecordedEvent(1.5, 0.25, "2")], recording.Events);
        recording.AssertWarns("500 Hz");
    }

    [Fact]
    public void TheTablesUnitAppliesOnlyWhereTheHeaderHasNone()
    {
        using var recording = BidsDataset.Open(HandMade.Bids(), PathOf(0));

        Assert.Equal((0.5, 500), (recording.Row(0)[1], recording.Row(2)[1]));
        recording.AssertWarns("another unit than the header for FZ");
    }

    [Fact]
    public void TheNearestSidecarWinsAndOthersDoNotApply()
    {
        using var secondRun = BidsDataset.Open(HandMade.Bids(), PathOf(1));
        using var sameTask = BidsDataset.Open(HandMade.Bids(), PathOf(2));
        using var otherTask = BidsDataset.Open(HandMade.Bids(), PathOf(3));

        Assert.Equal(["BAD_move", "event"], secondRun.Events.Select(item => item.Label));
        Assert.Equal((ChannelKind.Other, ChannelKind.Brain), (sameTask.Channels[0].Kind, otherTask.Channels[0].Kind));
        Assert.Equal(["own", "BAD_move"], otherTask.Events.Select(item => item.Label));
    }

    [Fact]
    public void AnOddOptionalSidecarOnlyWarns()
    {
        var files = HandMade.Bids();
        files.Add("d/task-go_eeg.json", "{ broken");
        files.Add("d/sub-01/ses-a/eeg/sub-01_ses-a_electrodes.tsv", "name\tx\ty\tz\nFz\tleft\t2\t3\n");
        using var recording = BidsDataset.Open(files, PathOf(0));

        recording.AssertWarns("task-go_eeg.json");
        recording.AssertWarns("electrodes.tsv");
    }

    [Fact]
    public void ParticipantsAreBySubject() =>
        Assert.Equal(
            ["01patient", "02"],
            BidsDataset.Participants(HandMade.Bids(), "d").Select(pair => pair.Key + pair.Value["Group"])
        );
}
