using System.Text.Json;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Tests.Electrodes;

public class ElectrodeTests
{
    [Fact]
    public void SitesAgreeWithASphericalCapAndCoverTheWholeSystem()
    {
        var lines = Prerequisite
            .Python(
                """
                import json, mne
                cap = mne.channels.make_standard_montage('easycap-M1').get_positions()['ch_pos']
                print(json.dumps({name: list(point) for name, point in cap.items()}))
                print(' '.join(mne.channels.make_standard_montage('standard_1005').ch_names))
                """
            )
            .Split('\n');
        foreach (var (name, point) in JsonSerializer.Deserialize<Dictionary<string, double[]>>(lines[0])!)
        {
            var cosine = ElectrodeSystem.Find(name)!.Value.Dot(new Position(point[0], point[1], point[2]).Unit());
            Assert.True(
                cosine > Math.Cos(7 * Math.PI / 180),
                $"{name} is {Math.Acos(cosine) * 180 / Math.PI} degrees away"
            );
        }

        Assert.All(lines[1].Split(' '), name => Assert.Equal(1, ElectrodeSystem.Find(name)!.Value.Length(), 12));
    }

    [Theory]
    [InlineData("Cz..", 0, 0)]
    [InlineData("t3", -1, 0)]
    [InlineData("EEG C4-Ref", 0.5, 0)]
    [InlineData("Oz-A1", 0, -1)]
    [InlineData("Fz-Cz", 0, 0.25)]
    [InlineData("Iz", 0, -1.25)]
    public void LabelsLandWhereTheSystemPutsThem(string label, double x, double y)
    {
        var point = Scalp.Project(ElectrodeSystem.Find(label)!.Value);
        Assert.Equal(x, point.X, 1e-9);
        Assert.Equal(y, point.Y, 1e-9);
    }

    [Theory]
    [InlineData("A1 A2 A3 A4 B1 B2")]
    [InlineData("C1 C2 C3 C4 P1 P2 P3 P4")]
    public void DepthContactsGetNoScalpPositions(string labels) =>
        Assert.All(Scalp.Layout(labels.Split(' ')), point => Assert.Null(point));

    [Fact]
    public void MeasuredPositionsAreProjectedAboutTheirOwnCentreButAGridIsNot()
    {
        string[] names = ["Fpz", "T7", "T8", "Oz", "Cz", "C3", "P4"];
        Channel[] cap =
        [
            .. names.Select(name => new Channel(
                "E" + name,
                Position: 90 * ElectrodeSystem.Find(name)!.Value + new Position(3, 20, 40)
            )),
        ];
        Assert.Equal(-0.5, Scalp.Layout(cap)[5]!.Value.X, 1e-9);

        Channel[] grid =
        [
            .. Enumerable
                .Range(0, 16)
                .Select(index => new Channel("G", Position: new Position(index / 4, index % 4, 0.01 * (index % 3)))),
        ];
        Assert.All(Scalp.Layout(grid), point => Assert.Null(point));
    }
}
