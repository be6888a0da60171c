using Polyad.Analyses.Tests.Inputs;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Signals.Cleaning;
using Polyad.Signals.Filters;
using Polyad.Tests.Support;

namespace Polyad.Analyses.Tests.Cleaning;

public sealed class ArtefactTests : IDisposable
{
    private static readonly CleanSettings Everything = new()
    {
        BadChannels = BadChannelAction.Interpolate,
        Ica = [Artefact.Eye, Artefact.Heart, Artefact.Muscle],
    };

    private readonly InputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task PlantedArtefactsAreNamedAndTakenOut()
    {
        var truth = new SimulatedEeg(1, 90).Values;
        var dirty = new SimulatedEeg(1, 90).Blinking().Beating().Clenching();
        folder.Edf("a.edf", dirty);

        var cleaned = await CleanAsync(Everything);

        Assert.Equal(
            Everything.Ica!,
            cleaned.Quality.Subjects[0].Removed.Select(component => component.Kind!.Value).Order()
        );

        // The brain's own signal along three of the 19 directions goes with them.
        Assert.InRange(Error(cleaned.Signals(), truth) / Error(dirty.Values, truth), 0, 0.2);
    }

    [Fact]
    public async Task OnlyTheKindsThatAreAskedForAreRemoved()
    {
        folder.Edf("a.edf", new SimulatedEeg(1).Blinking().Beating());
        var subject = (await CleanAsync(new() { Ica = [Artefact.Heart] })).Quality.Subjects[0];

        Assert.Equal(Artefact.Heart, Assert.Single(subject.Removed).Kind);
        Assert.Contains(subject.Cleaning.Components, component => component.Kind == Artefact.Eye);
    }

    [Fact]
    public async Task SignalsWithNothingToRemoveKeepTheirTasks()
    {
        folder.Edf("a.edf", new SimulatedEeg(2));
        var request = InputFolder.Request("a.edf");

        var plain = await folder.OneAsync(request);
        var cleaned = await folder.OneAsync(request with { Clean = Everything with { Frames = "auto" } });

        Assert.Equal(plain.Tensor.Blocks[0].Key, cleaned.Tensor.Blocks[0].Key);
    }

    [Fact]
    public async Task AChannelThatIsBadInOneRunIsRidOfBlinksInTheOther()
    {
        var fp1 = SimulatedEeg.IndexOf("Fp1");
        var truth = new SimulatedEeg(4).Values.SliceRows(fp1, 1);
        var dirty = new SimulatedEeg(4).Blinking();
        folder.Edf("a/1.edf", new SimulatedEeg(3).Blinking().Flat("Fp1"));
        folder.Edf("a/2.edf", dirty);

        var cleaned = await CleanedFiles.OfAsync(folder.Root, CleanedFiles.Request(Everything, "{subject}/*.edf"));

        Assert.Equal(18, cleaned.Quality.Subjects[0].Cleaning.Components.Length);
        Assert.InRange(
            Error(cleaned.Signals(run: 1).SliceRows(fp1, 1), truth) / Error(dirty.Values.SliceRows(fp1, 1), truth),
            0,
            0.1
        );
    }

    [Fact]
    public async Task AnEcgChannelNamesAHeartThatIsTooIrregularForTheRules()
    {
        // The pulses of blinks, with a map that is not the eyes'.
        var blinks = new SimulatedEeg(5).Blinking().Values;
        var signals = new SimulatedEeg(5).Values;
        var fp1 = SimulatedEeg.IndexOf("Fp1");
        var ecg = Matrix.Create(1, signals.Columns, (_, sample) => blinks[fp1, sample] - signals[fp1, sample]);
        var mixed = Matrix.Create(19, signals.Columns, (channel, sample) =>
            signals[channel, sample] + 0.3 * SimulatedEeg.Cap[channel].Position!.Value.X * ecg[0, sample]
        );
        folder.Edf("with.edf", SimulatedEeg.Names + " ECG", Matrix.Stack([mixed, ecg]));
        folder.Edf("without.edf", SimulatedEeg.Names, mixed);

        var subjects = (await CleanAsync(new() { Ica = [Artefact.Heart] })).Quality.Subjects;

        Assert.Equal([1, 0], subjects.Select(subject => subject.Removed.Length));
    }

    [Theory]
    [InlineData(4, 40, "8 good channels")]
    [InlineData(19, 12, "30 s")]
    public async Task WithTooLittleItSaysSoAndRemovesNothing(int channels, int seconds, string need)
    {
        var names = string.Join(' ', SimulatedEeg.Names.Split(' ')[..channels]);
        folder.Edf("a.edf", names, new SimulatedEeg(6, seconds).Blinking().Values.SliceRows(0, channels));

        var cleaned = await CleanAsync(new() { Ica = [Artefact.Eye] });

        Assert.Null(cleaned.Used[0].Source.Fitted);
        Assert.StartsWith(
            $"a: ICA was not done: it needs {need}",
            Assert.Single(cleaned.Quality.Warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task RealBlinksGoAndAlphaStays()
    {
        const int Fp1 = 21;
        const int O1 = 60;
        var data = Prerequisite.SharedData("eegmmidb/S002");
        var request = CleanedFiles.Request(Everything with { Ica = [Artefact.Eye] }, "{subject}R03.edf");
        var before = (await CleanedFiles.OfAsync(data, request with { Clean = null })).Signals();
        var after = (await CleanedFiles.OfAsync(data, request)).Signals();

        Assert.InRange(Change(Fp1, 1, 4), 0, 0.3);
        Assert.InRange(Change(O1, 8, 13), 0.85, 1.15);

        double Change(int channel, double from, double to)
        {
            var band = FirFilter.BandPass(160, from, to);
            return band.Apply(after.Row(channel)).Sum(value => value * value)
                / band.Apply(before.Row(channel)).Sum(value => value * value);
        }
    }

    private static double Error(Matrix signals, Matrix truth) =>
        signals.Values.Zip(truth.Values, (value, right) => Math.Pow(value - right, 2)).Sum();

    private Task<CleanedFiles> CleanAsync(CleanSettings clean) =>
        CleanedFiles.OfAsync(folder.Root, CleanedFiles.Request(clean));
}
