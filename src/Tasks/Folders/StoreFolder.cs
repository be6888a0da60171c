using System.Collections.Concurrent;
using Polyad.Tasks.Storage;

namespace Polyad.Tasks.Folders;

/// <summary>The store as a folder on disk.</summary>
internal sealed class StoreFolder : IObjectStore, IStorePlace
{
    /// <summary>
    /// Every file is checked when it is read, so a small one is cheaper to make again after a power cut than to flush.
    /// </summary>
    private const long BytesWorthFlushing = 1 << 20;

    private static readonly TimeSpan UnusedInputLife = TimeSpan.FromDays(1);
    private static readonly TimeSpan PartialFileLife = TimeSpan.FromHours(1);

    private readonly string root;
    private readonly bool shared;
    private readonly FolderUses uses;
    private readonly InputSeals seals;
    private readonly ConcurrentDictionary<StoreKey, FileInfo> lent = new();
    private readonly MappedTensors tensors = new();

    /// <param name="shared">Whether other silos use it too, so that it may be on a network volume.</param>
    public StoreFolder(string root, bool shared = false)
    {
        this.root = root;
        this.shared = shared;
        uses = new FolderUses(Path.Combine(root, "uses"));
        seals = new InputSeals(Path.Combine(root, "checked"));
        Directory.CreateDirectory(Path.Combine(root, "partial"));
        StoreFormat.RequireAsync(this).GetAwaiter().GetResult();

        // No silo can then come to believe that one of these folders is absent.
        for (var prefix = 0; shared && prefix <= byte.MaxValue; prefix++)
        {
            Directory.CreateDirectory(Path.Combine(Files, Convert.ToHexStringLower([(byte)prefix])));
        }
    }

    public string Name => root;

    public long? FreeBytes => Tidying.FreeBytesAt(root);

    private string Files => Path.Combine(root, "files");

    public string PathOf(StoreKey key) =>
        lent.GetValueOrDefault(key)?.FullName ?? Path.Combine(Files, key.Text[1..3], key.Text);

    public string PartialPath(Guid name) => Path.Combine(root, "partial", name.ToString("N"));

    /// <summary>Lets an embedded silo read an input where it lies. No message can reach this.</summary>
    /// <param name="hashed">The file as it was when its hash was taken.</param>
    public void Lend(StoreKey key, FileInfo hashed) => lent[key] = hashed;

    /// <summary>Removes what writers that were killed left behind.</summary>
    public void RemovePartialFiles(TimeSpan olderThan)
    {
        foreach (var file in new DirectoryInfo(Path.Combine(root, "partial")).GetFiles())
        {
            if (Guid.TryParseExact(file.Name, "N", out _) && DateTime.UtcNow - file.LastWriteTimeUtc >= olderThan)
            {
                Tidying.Attempt(file.Delete);
            }
        }
    }

    public async Task<string?> ReadNoteAsync(string name)
    {
        var path = Path.Combine(root, name);
        return await ExistsAsync(path).ConfigureAwait(false) ? File.ReadAllText(path) : null;
    }

    public Task WriteNoteAsync(string name, string text)
    {
        var partial = PartialPath(Guid.NewGuid());
        try
        {
            File.WriteAllText(partial, text);
            File.Move(partial, Path.Combine(root, name), overwrite: true);
            return Task.CompletedTask;
        }
        catch
        {
            Tidying.Attempt(() => File.Delete(partial));
            throw;
        }
    }

    public Task<long> MeasureAsync() => OwnThread.Run(() => StoredFiles("*").Sum(file => file.Length));

    public Task<bool> ContainsAsync(StoreKey key) => ExistsAsync(PathOf(key));

    public async Task<bool> IsWholeAsync(StoreKey key)
    {
        if (IsLent(key))
        {
            return true;
        }

        if (!await ContainsAsync(key).ConfigureAwait(false))
        {
            return false;
        }

        var file = new FileInfo(PathOf(key));
        if (key.IsInput && seals.IsUnbroken(file))
        {
            return true;
        }

        var whole = await OwnThread.Run(() => Matches(file.FullName, key)).ConfigureAwait(false);
        if (whole && key.IsInput)
        {
            seals.Seal(file);
        }

        return whole;
    }

    public async Task<Stream?> OpenAsync(StoreKey key)
    {
        RefuseIfChanged(key);
        try
        {
            // Most records that are looked for are absent, and an exception for each would be slow.
            return await ContainsAsync(key).ConfigureAwait(false)
                ? new FileStream(PathOf(key), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
                : null;
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            // Deleting another job has just freed it.
            return null;
        }
    }

    public Task<TensorLease?> MapAsync(TensorRef tensor)
    {
        return Task.FromResult(tensors.Acquire(tensor, Map));

        TensorFile? Map() =>
            ContainsAsync(tensor.Key).GetAwaiter().GetResult() ? TensorFile.Map(tensor, PathOf(tensor.Key)) : null;
    }

    public Task UploadAsync(Guid upload, long offset, byte[] chunk) =>
        Task.Run(() =>
        {
            using var file = File.OpenHandle(
                PartialPath(upload),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.ReadWrite
            );
            RandomAccess.Write(file, chunk, offset);
        });

    public async Task<long> CommitUploadAsync(Guid upload, StoreKey key)
    {
        if (await IsWholeAsync(key).ConfigureAwait(false))
        {
            // This call is being repeated, or another client was quicker.
            await AbandonUploadAsync(upload).ConfigureAwait(false);
            return 0;
        }

        return await OwnThread.Run(() => CommitUpload(PartialPath(upload), key)).ConfigureAwait(false);
    }

    public Task AbandonUploadAsync(Guid upload)
    {
        Tidying.Attempt(() => File.Delete(PartialPath(upload)));
        return Task.CompletedTask;
    }

    public Task<StoreKey> WriteAsync(Func<Stream, StoreKey> write)
    {
        var partial = PartialPath(Guid.NewGuid());
        try
        {
            StoreKey key;
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                key = write(stream);
                stream.Flush(flushToDisk: stream.Length >= BytesWorthFlushing);
            }

            Commit(partial, key);
            return Task.FromResult(key);
        }
        catch
        {
            Tidying.Attempt(() => File.Delete(partial));
            throw;
        }
    }

    public async Task RemoveAsync(StoreKey key)
    {
        if (!IsLent(key) && await ContainsAsync(key).ConfigureAwait(false))
        {
            Tidying.Attempt(() => File.Delete(PathOf(key)));
        }
    }

    public Task NoteUseAsync(string job, StoreKey key)
    {
        uses.Note(job, key);
        return Task.CompletedTask;
    }

    public Task<long> KeepOnlyAsync(IReadOnlyCollection<string> jobs) => OwnThread.Run(() => KeepOnly(jobs));

    public void Dispose() => tensors.Dispose();

    private static bool Matches(string path, StoreKey key)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var stream = File.OpenRead(path);
        return key.Names(stream);
    }

    private bool IsLent(StoreKey key) => lent.ContainsKey(key);

    private Task<bool> ExistsAsync(string path) =>
        shared ? NetworkVolume.ExistsAsync(path) : Task.FromResult(File.Exists(path));

    private IEnumerable<FileInfo> StoredFiles(string pattern) =>
        Directory
            .CreateDirectory(Files)
            .EnumerateFiles(pattern, SearchOption.AllDirectories)
            .Where(file => StoreKey.IsValid(file.Name) && file.Exists);

    /// <summary>Otherwise results of the new content would be recorded under the old content's hash.</summary>
    private void RefuseIfChanged(StoreKey key)
    {
        if (
            lent.GetValueOrDefault(key) is { } hashed
            && File.GetLastWriteTimeUtc(hashed.FullName) != hashed.LastWriteTimeUtc
        )
        {
            throw new InputChangedException(
                $"{hashed.FullName} has changed since the run began. Give the command again once the file is complete."
            );
        }
    }

    private long CommitUpload(string partial, StoreKey key)
    {
        if (!Matches(partial, key))
        {
            throw StoreErrors.UploadDoesNotMatch();
        }

        using (var handle = File.OpenHandle(partial, FileMode.Open, FileAccess.Write))
        {
            RandomAccess.FlushToDisk(handle);
        }

        Commit(partial, key);
        var file = new FileInfo(PathOf(key));
        seals.Seal(file);
        return file.Length;
    }

    private void Commit(string partial, StoreKey key)
    {
        var path = PathOf(key);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);

        // A network volume takes a replaced file away from the silos that have it mapped, so a sound one stays.
        var namedByContent = key.IsInput || key.IsObject;
        if (shared && namedByContent && (NetworkVolume.TryLink(partial, path) || Matches(path, key)))
        {
            File.Delete(partial);
            return;
        }

        try
        {
            File.Move(partial, path, overwrite: true);
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException && !key.IsInput && File.Exists(path))
        {
            // Windows will not replace a file that is open or mapped. Whoever has it open checks it, so it will do.
            File.Delete(partial);
        }
    }

    /// <summary>
    /// Removes the files that no remaining job uses, and returns the bytes freed. That takes in what the tasks of a job
    /// wrote after it was deleted, old uploads that never became a job, and what could not be removed the last time.
    /// </summary>
    private long KeepOnly(IReadOnlyCollection<string> jobs)
    {
        var gone = uses.Jobs().Except(jobs).ToArray();
        var oldInputs = StoredFiles("i*")
            .Where(file => DateTime.UtcNow - file.LastWriteTimeUtc > UnusedInputLife)
            .Select(file => new StoreKey(file.Name));
        var unused = gone.SelectMany(uses.Of).Concat(oldInputs).Where(key => !IsLent(key)).ToHashSet();
        unused.ExceptWith(uses.Jobs().Intersect(jobs).SelectMany(uses.Of));
        tensors.CloseUnused(TimeSpan.Zero);

        var freed = 0L;
        var allRemoved = true;
        foreach (var key in unused.Where(key => ContainsAsync(key).GetAwaiter().GetResult()))
        {
            var file = new FileInfo(PathOf(key));
            freed += Tidying.Free(file);
            allRemoved &= !File.Exists(file.FullName);
            if (key.IsInput)
            {
                seals.Remove(file);
            }
        }

        Array.ForEach(allRemoved ? gone : [], uses.Forget);
        RemovePartialFiles(PartialFileLife);
        return freed;
    }
}
