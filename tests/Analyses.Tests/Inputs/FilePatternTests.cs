using Polyad.Formats.Sources;
using Polyad.Inputs.Files;
using Polyad.Numerics;

namespace Polyad.Analyses.Tests.Inputs;

public sealed class FilePatternTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public FilePatternTests()
    {
        string[] paths =
        [
            "d/s10/s10_r1.edf",
            "d/s2/s2_r10.edf",
            "d/s2/s2_r2.EDF",
            "d/s2/s10_r3.edf",
            "d/s2/._s2_r2.edf",
            "d/s2/notes.txt",
            "a [1]/deep/er/x.edf",
        ];
        Array.ForEach(paths, path => folder.Write(path, ""));
    }

    [Theory]
    [InlineData("d/{subject}/*.edf", "s2: s2_r2.EDF s2_r10.edf s10_r3.edf; s10: s10_r1.edf")]
    [InlineData("d/{subject}/{subject}_r*.edf", "s2: s2_r2.EDF s2_r10.edf; s10: s10_r1.edf")]
    [InlineData("./d/*/{seizure}_r[13].edf", "s10: s10_r3.edf s10_r1.edf")]
    [InlineData("d/{subject}/s2_{session}.edf", "s2_r2: s2_r2.EDF; s2_r10: s2_r10.edf")]
    [InlineData("d/s2/s?_r{2,10}.edf", "s2_r2: s2_r2.EDF; s2_r10: s2_r10.edf")]
    [InlineData("a [1]/**/*.edf", "x: x.edf")]
    [InlineData("**/{subject}/x.edf", "er: x.edf")]
    [InlineData("d/../a [1]/**", "x: x.edf")]
    public void PatternsFindTheSameFilesOnDiskAndInTheStore(string pattern, string expected)
    {
        var disk = new DiskFiles(folder.Root);
        var found = FilePattern.Expand("input.files", [pattern], disk);
        Assert.Equal(expected, Describe(found));

        Array.ForEach([.. found.SelectMany(group => group.Paths)], path => disk.Open(path).Dispose());
        Assert.Equal(expected, Describe(FilePattern.Expand("input.files", [pattern], TestJobs.Create(disk).Files)));
    }

    [Theory]
    [InlineData("d/{subject}/*.bdf", "matches no file. d/s")]
    [InlineData("d/s2/note.txt", "Did you mean \"notes.txt\"?")]
    [InlineData("d/{subj}/*.edf", "{subj} is not known")]
    [InlineData("d/s2/{subject}*.edf", "where the name ends")]
    [InlineData("C:/data/*.edf", "Windows drive")]
    public void APatternThatMatchesNothingSaysWhy(string pattern, string words) =>
        Assert.Contains(
            words,
            Assert
                .Throws<InputException>(() => FilePattern.Expand("input.files", [pattern], new DiskFiles(folder.Root)))
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("e\u0301tude/Mu\u0308ller_ru\u0308ck.edf", "étude/{subject}_rück.edf")]
    [InlineData("étude/Müller_rück.edf", "e\u0301tude/{subject}_ru\u0308ck.edf")]
    [InlineData("e\u0301tude/Mu\u0308ller.edf", "étude/M?ller.edf")]
    public void AccentsMatchHoweverTheyAreStored(string path, string pattern)
    {
        folder.Write(path, "");
        var disk = new DiskFiles(folder.Root);
        var found = Assert.Single(FilePattern.Expand("input.files", [pattern], disk));
        Assert.Equal("Müller", found.Name);

        disk.Open(Assert.Single(found.Paths)).Dispose();
        Assert.Equal(
            found.Paths,
            Assert.Single(FilePattern.Expand("input.files", [pattern], TestJobs.Create(disk).Files)).Paths
        );
    }

    public void Dispose() => folder.Dispose();

    private static string Describe(NamedFiles[] found) =>
        string.Join(
            "; ",
            found.Select(group => $"{group.Name}: {string.Join(' ', group.Paths.Select(Path.GetFileName))}")
        );
}
