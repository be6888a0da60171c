using System.Collections.Concurrent;
using System.Globalization;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>The store as a folder on disk, which any number of silos may share.</summary>
internal sealed class StoreFolder : IObjectStore, IDisposable
{
    public const int Format = 1;

    /// <summary>
    /// Every file is checked when it is read, so a small one is cheaper to make again after a power cut than to flush.
    /// </summary>
    private const long BytesWorthFlushing = 1 << 20;

    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromDays(1);

    private readonly string root;
    private readonly Guid writer = Guid.NewGuid();
    private readonly ConcurrentDictionary<StoreKey, FileInfo> lent = new();
    private readonly Lock noting = new();
    private readonly MappedTensors tensors = new();

    public StoreFolder(string root)
    {
        this.root = root;
        Directory.CreateDirectory(Path.Combine(root, "partial"));
        var formatFile = Path.Combine(root, "format");
        var known = int.TryParse(
            File.Exists(formatFile) ? File.ReadAllText(formatFile) : "",
            CultureInfo.InvariantCulture,
            out var format
        );
        if (known && format > Format)
        {
            throw new InputException(
                $"{root}: this store has format {format}, and this Polyad reads up to format {Format}. Upgrade Polyad."
            );
        }

        if (!known)
        {
            var partial = PartialPath(writer);
            File.WriteAllText(partial, FormattableString.Invariant($"{Format}\n"));
            File.Move(partial, formatFile, overwrite: true);
        }
    }

    public string PathOf(StoreKey key) =>
        lent.GetValueOrDefault(key)?.FullName ?? Path.Combine(root, "files", key.Text[1..3], key.Text);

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
                TryRemove(file.Delete);
            }
        }
    }

    public Task<bool> ContainsAsync(StoreKey key) => Task.FromResult(File.Exists(PathOf(key)));

    public Task<bool> IsWholeAsync(StoreKey key) =>
        IsLent(key) ? Task.FromResult(true) : OnOwnThread(() => Matches(PathOf(key), key));

    public Task<Stream?> OpenAsync(StoreKey key)
    {
        RefuseIfChanged(key);
        try
        {
            // Most records that are looked for are absent, and an exception for each would be slow.
            var path = PathOf(key);
            return Task.FromResult<Stream?>(
                File.Exists(path)
                    ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
                    : null
            );
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            // Deleting another job has just freed it.
            return Task.FromResult<Stream?>(null);
        }
    }

    public Task<TensorLease?> MapAsync(TensorRef tensor)
    {
        var mapped = tensors.Acquire(tensor, PathOf(tensor.Key));
        return Task.FromResult(mapped is null ? null : new TensorLease(mapped, () => tensors.Release(tensor.Key)));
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

    public Task CommitUploadAsync(Guid upload, StoreKey key) =>
        OnOwnThread(() => CommitUpload(PartialPath(upload), key));

    public Task<long> KeepOnlyAsync(IReadOnlyCollection<string> jobs) => Task.Run(() => KeepOnly(jobs));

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
            File.Delete(partial);
            throw;
        }
    }

    public Task RemoveAsync(StoreKey key)
    {
        if (!IsLent(key) && File.Exists(PathOf(key)))
        {
            TryRemove(() => File.Delete(PathOf(key)));
        }

        return Task.CompletedTask;
    }

    public Task NoteUseAsync(string job, StoreKey key)
    {
        // Appends are not atomic on a network volume, so each process keeps a list of its own.
        lock (noting)
        {
            File.AppendAllText(
                Path.Combine(Directory.CreateDirectory(UsesOf(job)).FullName, writer.ToString("N")),
                "\n" + key.Text
            );
        }

        return Task.CompletedTask;
    }

    public void Dispose() => tensors.Dispose();

    /// <summary>
    /// Tidying must not fail a job, and Windows will not remove a file that a task still has open or mapped.
    /// </summary>
    private static bool TryRemove(Action remove)
    {
        try
        {
            remove();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool IsJobName(string name) => name.Length > 0 && name.All(char.IsAsciiHexDigitLower);

    private static IEnumerable<StoreKey> ReadUses(string folder)
    {
        foreach (var file in Directory.GetFiles(folder))
        {
            using var reader = new StreamReader(
                new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            );
            while (reader.ReadLine() is { } line)
            {
                if (StoreKey.IsValid(line))
                {
                    yield return new StoreKey(line);
                }
            }
        }
    }

    private IEnumerable<StoreKey> OldInputs() =>
        Directory
            .CreateDirectory(Path.Combine(root, "files"))
            .EnumerateFiles("i*", SearchOption.AllDirectories)
            .Where(file => StoreKey.IsValid(file.Name) && DateTime.UtcNow - file.LastWriteTimeUtc > AbandonedAfter)
            .Select(file => new StoreKey(file.Name));

    private string UsesOf(string job) =>
        IsJobName(job) ? Path.Combine(root, "uses", job) : throw new FormatException($"'{job}' is not a job's name.");

    /// <summary>Otherwise results of the new content would be recorded under the old content's hash.</summary>
    private void RefuseIfChanged(StoreKey key)
    {
        if (
            lent.GetValueOrDefault(key) is { } hashed
            && File.GetLastWriteTimeUtc(hashed.FullName) != hashed.LastWriteTimeUtc
        )
        {
            throw new InputException(
                $"{hashed.FullName} has changed since the run began. Give the command again once the file is complete."
            );
        }
    }

    private void Commit(string partial, StoreKey key)
    {
        var path = PathOf(key);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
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
        var users = Directory
            .CreateDirectory(Path.Combine(root, "uses"))
            .GetDirectories()
            .Where(folder => IsJobName(folder.Name))
            .ToLookup(folder => jobs.Contains(folder.Name), folder => folder.FullName);
        var remaining = users[true];
        var gone = users[false];
        var unused = gone.SelectMany(ReadUses).Concat(OldInputs()).Where(key => !IsLent(key)).ToHashSet();
        unused.ExceptWith(remaining.SelectMany(ReadUses));
        tensors.CloseUnused(TimeSpan.Zero);
        var freed = 0L;
        var allRemoved = true;
        foreach (var file in unused.Select(key => new FileInfo(PathOf(key))).Where(file => file.Exists))
        {
            var length = file.Length;
            var removed = TryRemove(file.Delete);
            freed += removed ? length : 0;
            allRemoved &= removed;
        }

        foreach (var folder in allRemoved ? gone : [])
        {
            TryRemove(() => Directory.Delete(folder, recursive: true));
        }

        RemovePartialFiles(AbandonedAfter);
        return freed;
    }

    private bool IsLent(StoreKey key) => lent.ContainsKey(key);

    private StoreKey CommitUpload(string partial, StoreKey key)
    {
        if (Matches(PathOf(key), key))
        {
            // This call is being repeated, or another client was quicker.
            File.Delete(partial);
            return key;
        }

        if (!Matches(partial, key))
        {
            File.Delete(partial);
            throw new IOException(
                "An input changed while it was being uploaded, or the silos do not share one --store folder."
            );
        }

        using (var file = File.OpenHandle(partial, FileMode.Open, FileAccess.Write))
        {
            RandomAccess.FlushToDisk(file);
        }

        Commit(partial, key);
        return key;
    }

    /// <summary>Hashing a large file would hold up the thread pool, and must not wait behind arithmetic either.</summary>
    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static bool Matches(string path, StoreKey key)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var stream = File.OpenRead(path);
        return (key.IsInput ? StoreKey.OfInput(stream) : StoreKey.OfObject(stream)) == key;
    }
}
