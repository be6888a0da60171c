using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;

namespace Polyad.Analyses.Tests.Cohort;

public sealed class KnownComponentsTests
{
    private const string Study = """
        analysis = "cohort"
        input.files = "x.edf"
        model = { rank = 1, shared = 1 }
        truth = { maps = "maps.csv", spectra = "spectra.csv" }
        """;

    [Theory]
    [InlineData("channel\nC3\nC4", "frequency,a\n1,1\n20,0", "truth.maps: maps.csv has only its channel column")]
    [InlineData("channel,a\nC3,1", "frequency,a\n1,1\n20,0", "truth.maps: maps.csv has no row for channel C4")]
    [InlineData("channel,a\nC3,1\nC4,0", "frequency,a\n5,1\n20,0", "truth.spectra: spectra.csv needs one row for each")]
    public async Task TheTableAtFaultIsNamed(string maps, string spectra, string expected)
    {
        using var folder = new InputFolder();
        folder.Edf("x.edf", "C3 C4", InputFolder.Noise(2, 10 * InputFolder.Rate));
        folder.Text("maps.csv", maps);
        folder.Text("spectra.csv", spectra);
        Assert.Contains(
            expected,
            (await Assert.ThrowsAsync<InputException>(() => StudyRun.OfAsync(Study, folder.Root))).Message
        );
    }
}
