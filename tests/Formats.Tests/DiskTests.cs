using System.IO.Pipes;
using Polyad.Formats.Content;
using Polyad.Formats.Sources;

namespace Polyad.Formats.Tests;

public sealed class DiskTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public void TheParentOfALinkedFolderIsTheSameForEveryQuestion()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs a privilege on Windows.");
        folder.Write("project/a.csv", "1");
        folder.Write("scratch/results/study.toml", "");
        Directory.CreateSymbolicLink(folder["project/results"], folder["scratch/results"]);
        var files = new DiskFiles(folder["project/results"]);

        using var stream = files.Open("../a.csv");
        Assert.True(files.Exists("../a.csv"));
        Assert.Contains(new FolderEntry("a.csv", false), files.List("../"));
    }

    [Fact]
    public void TheWorkingFolderCanBeListed() =>
        Assert.Equal(
            Directory.GetDirectories(".").Select(Path.GetFileName).Order(),
            new DiskFiles("").List("").Where(entry => entry.IsFolder).Select(entry => entry.Name).Order()
        );

    [Fact]
    public void AnImpossibleNameIsAbsent()
    {
        var files = new DiskFiles(folder.Root);
        Assert.False(files.Exists("a\0b"));
        Assert.Empty(files.List("a\0b/"));
        AssertRefused(() => files.Open("a\0b"), "no such file");
    }

    [Fact]
    public void APipeIsRefused()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It names a pipe as a Linux shell does.");
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reader = pipe.ClientSafePipeHandle;
        AssertRefused(() => new DiskFiles("/dev/fd").Open(pipe.GetClientHandleAsString()), "pipe", "Save it as a file");
    }

    [Fact]
    public void AFileHeldByAnotherProgramSaysSo()
    {
        using var held = new FileStream(
            folder.Write("a.csv", "1"),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None
        );
        AssertRefused(() => new DiskFiles(folder.Root).Open("a.csv"), "a.csv", "Close any program");
    }

    [Theory]
    [InlineData("mu\u0308ller", "müller.eeg")]
    [InlineData("müller", "MU\u0308LLER.EEG")]
    public void ACompanionIsFoundHoweverItsAccentsAreStored(string stem, string named)
    {
        folder.Write(stem + ".eeg", "");
        List<string> warnings = [];
        var files = new DiskFiles(folder.Root);
        Assert.True(files.Exists(Companions.Require(files, stem + ".vhdr", named, ".eeg", warnings)));
        Assert.Empty(warnings);
    }

    public void Dispose() => folder.Dispose();
}
