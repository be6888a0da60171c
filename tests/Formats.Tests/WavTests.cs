using Polyad.Formats.Recordings;

namespace Polyad.Formats.Tests;

public sealed class WavTests
{
    [Fact]
    public void EveryCodingHasAFullScaleOfOne() => Assert.All(PythonSamples.Starting("sound"), name =>
        {
            using var sound = RecordingFile.Open(PythonSamples.Files, name);

            Assert.Equal(8000, sound.Rate);
            Assert.Equal(Counting(8).Select(frame => (2 * frame - 7) / 8), sound.Row(1));
        });

    [Fact]
    public void AnExtensibleStreamedFileReadsToItsEnd()
    {
        using var sound = RecordingFile.Open(new MemoryFiles { ["a.wav"] = HandMade.Wav() }, "a.wav");

        Assert.Equal([-1, -0.5, 0, 0.5], sound.ReadAll());
    }

    [Fact]
    public void AnotherKindOfSoundIsRefused() =>
        AssertRefused(
            () => RecordingFile.Open(new MemoryFiles { { "a.wav", "ID3 and then MPEG" } }, "a.wav"),
            "not a WAV"
        );
}
