using Polyad.Tasks.Folders;
using Polyad.Tasks.Storage;

namespace Polyad.Command.Tests;

public sealed class StoreFolderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task TidyingRemovesOnlyWhatTheStoreWroteAndNoRemainingJobUses()
    {
        using var store = new StoreFolder(folder.Root);
        string[] foreign = [folder.Write("partial/draft.txt", ""), folder.Write("uses/notes/a.txt", "")];
        var abandoned = folder.Write(store.PartialPath(Guid.NewGuid()), "");
        Array.ForEach([.. foreign, abandoned], file => File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddDays(-2)));
        using StoreSession kept = new(store, "a1");
        using StoreSession deleted = new(store, "b2");
        var shared = deleted.PutFile(stream => stream.Write("both"u8));
        var alone = deleted.PutFile(stream => stream.Write("alone"u8));
        Assert.True(kept.Contains(shared));

        Assert.Equal("alone".Length, await store.KeepOnlyAsync(["a1"]));
        Assert.All([.. foreign, store.PathOf(shared)], file => Assert.True(File.Exists(file), file));
        Assert.All([abandoned, store.PathOf(alone), folder["uses/b2"]], path => Assert.False(Path.Exists(path), path));
    }

    [Fact]
    public void ARecordThatIsFreedJustAsItIsReadCountsAsAbsent()
    {
        Prerequisite.Require(!OperatingSystem.IsWindows(), "symbolic links need a privilege on Windows");
        using var store = new StoreFolder(folder.Root);
        using var session = new StoreSession(store, "a1");
        var name = StoreKey.OfRecord(new byte[16]);
        session.WriteRecord(name, [1, 2, 3]);
        Assert.Equal([1, 2, 3], session.ReadRecord(name));

        // A broken link exists when it is looked for, and is gone when it is opened.
        File.Delete(store.PathOf(name));
        File.CreateSymbolicLink(store.PathOf(name), "gone");
        Assert.Null(session.ReadRecord(name));
    }
}
