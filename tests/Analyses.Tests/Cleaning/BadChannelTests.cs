using System.Globalization;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Signals.Cleaning;
using Polyad.Tests.Support;
using static System.FormattableString;

namespace Polyad.Analyses.Tests.Cleaning;

public sealed class BadChannelTests : IDisposable
{
    private static readonly CleanSettings Interpolate = new() { BadChannels = BadChannelAction.Interpolate };

    private readonly InputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(1e-6)]
    public async Task EachFaultIsNamedInAnyUnit(double unit)
    {
        var eeg = new SimulatedEeg(1).Blinking().Flat("P3").Noisy("C4", 50).Loose("O1");
        eeg.Values[SimulatedEeg.IndexOf("F7"), 700] = double.NaN;
        folder.Npy("a.npy", [19, eeg.Values.Columns], [.. eeg.Values.Values.Select(value => unit * value)]);
        var input = new InputSettings
        {
            Files = ["a.npy"],
            Axes = ["channel", "time"],
            Rate = SimulatedEeg.Rate,
            Channels = SimulatedEeg.Names.Split(' '),
        };

        var cleaned = await CleanAsync(new(input, new()) { Clean = Interpolate });

        BadChannel[] expected =
        [
            new("C4", Fault.Noisy),
            new("O1", Fault.Unpredictable),
            new("P3", Fault.Flat),
            new("F7", Fault.NotFinite),
        ];
        Assert.Equal(expected, cleaned.Quality.Subjects[0].Cleaning.Runs[0].Bad);
        Assert.All(cleaned.Signals().Values, value => Assert.InRange(value / unit, -400, 400));
    }

    [Fact]
    public async Task InterpolationEqualsMnes()
    {
        folder.Edf("a.edf", new SimulatedEeg(2).Flat("C3").Noisy("T8", 200));
        var rows =
            from site in SimulatedEeg.Cap
            let place = 0.09 * site.Position!.Value
            select Invariant($"{site.Name},{place.X},{place.Y},{0.04 + place.Z}");
        folder.Text("positions.csv", string.Join('\n', rows.Prepend("name,x,y,z")));
        var request = CleanedFiles.Request(Interpolate);
        var cleaned = await CleanAsync(request with { Input = request.Input with { Positions = "positions.csv" } });

        Prerequisite.Python(
            """
            import sys, mne, numpy as np
            raw = mne.io.read_raw_edf(sys.argv[1] + "/a.edf", preload=True)
            places = np.loadtxt(sys.argv[1] + "/positions.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
            raw.set_montage(mne.channels.make_dig_montage(dict(zip(raw.ch_names, places)), coord_frame="head"))
            raw.info["bads"] = ["C3", "T8"]
            np.save(sys.argv[1] + "/mne.npy", raw.interpolate_bads(origin=(0, 0, 0.04)).get_data() * 1e6)
            """,
            folder.Root
        );
        InputFolder.AssertClose(folder.Load("mne.npy"), cleaned.Signals().Values, 1e-8);
    }

    [Fact]
    public async Task ABadChannelNeverEntersTheAverage()
    {
        var truth = new SimulatedEeg(3).Values;
        folder.Edf("a.edf", new SimulatedEeg(3).Noisy("C4", 2000));
        var request = CleanedFiles.Request(Interpolate) with { Preprocess = new() { Reference = ["average"] } };

        var cz = (await CleanAsync(request)).Signals().Row(0).ToArray();

        InputFolder.AssertClose(
            [.. cz.Select((_, sample) => truth[0, sample] - truth.Column(sample).Average())],
            cz,
            0.05
        );
    }

    [Fact]
    public async Task CapsThatDifferByAFewChannelsAreJoined()
    {
        var whole = new SimulatedEeg(4).Values;
        var names = SimulatedEeg.Names.Split(' ');
        folder.Edf("a.edf", string.Join(' ', names[1..]), whole.SliceRows(1, 18));
        folder.Edf("b.edf", new SimulatedEeg(5));
        folder.Edf("c.edf", SimulatedEeg.Names + " Oz", Matrix.Stack([whole, whole.SliceRows(5, 1)]));

        var cleaned = await CleanAsync(CleanedFiles.Request(Interpolate));

        Assert.All(cleaned.Used, subject =>
            Assert.Equal(names.Order(), subject.Channels.Select(channel => channel.Name).Order())
        );
        Assert.Equal([new("Cz", Fault.Missing)], cleaned.Quality.Subjects[0].Cleaning.Runs[0].Bad);
        var filled = cleaned.Signals().Row(Array.FindIndex(cleaned.Used[0].Channels, channel => channel.Name == "Cz"));
        Assert.InRange(Numerics.Statistics.Correlation.Pearson(whole.Row(0), filled), 0.95, 1);
    }

    [Fact]
    public async Task ContactsWithinTheSkullAreDroppedAndNeverInterpolatedOrUnmixed()
    {
        var signals = new SimulatedEeg(6).Blinking().Values;
        signals.Row(2).Clear();
        var contacts = Enumerable.Range(1, 19).Select(number => "LH" + number.ToString(CultureInfo.InvariantCulture));
        folder.Edf("a.edf", string.Join(' ', contacts), signals);
        var request = CleanedFiles.Request(Interpolate with { Ica = [Artefact.Eye] }) with
        {
            Preprocess = new() { Reference = ["bipolar"] },
        };

        var cleaned = await CleanAsync(request);

        Assert.Null(cleaned.Used[0].Source.Fitted);
        Assert.Equal(["LH1-LH2", "LH4-LH5"], cleaned.Used[0].Channels.Take(2).Select(channel => channel.Name));
        Assert.Equal(16, cleaned.Signals().Rows);
        Assert.Contains(cleaned.Quality.Warnings, warning =>
            warning.Contains("dropped where they are bad: LH3", StringComparison.Ordinal)
        );
        Assert.Contains(cleaned.Quality.Warnings, warning =>
            warning.Contains("ICA was not done", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task ALoudContactIsBadOnlyIfNoOtherSharesItsSignal()
    {
        var signals = InputFolder.Noise(32, 2000);
        var loud = InputFolder.Noise(2, 2000, seed: 2);
        foreach (var (contact, source) in new[] { (0, 0), (1, 0), (7, 1) })
        {
            Vectors.AddScaled<double>(loud.Row(source), 20, signals.Row(contact));
        }

        folder.Edf(
            "a.edf",
            string.Join(' ', Enumerable.Range(1, 32).Select(number => Invariant($"G{number}"))),
            signals
        );

        Assert.Equal(["G8"], (await CleanAsync(CleanedFiles.Request(new()))).Quality.Subjects[0].BadChannels);
    }

    [Fact]
    public async Task FewChannelsOfCleanRealEegAreCalledBad()
    {
        var request = CleanedFiles.Request(new(), "Subject{subject}_2.edf");
        var subjects = (await CleanedFiles.OfAsync(Prerequisite.SharedData("eegmat"), request)).Quality.Subjects;

        Assert.All(subjects, subject => Assert.True(subject.IsUsed));
        Assert.InRange(
            subjects.Average(subject => (double)subject.BadChannels.Length / subject.Channels.Length),
            0,
            0.05
        );
    }

    private Task<CleanedFiles> CleanAsync(InputRequest request) => CleanedFiles.OfAsync(folder.Root, request);
}
