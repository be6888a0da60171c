using System.Collections.Concurrent;
using System.Globalization;
using Polyad.Numerics;

namespace Polyad.Analyses.Storage;

/// <summary>
/// The store on disk, which any number of silos may share. A file appears under its name only when it is whole.
/// Each job notes the files that it uses, so that deleting a job frees exactly those that no other job has noted.
/// </summary>
internal sealed class StoreFolder : IDisposable
{
    public const int Format = 1;

    /// <summary>Every file is checked when it is read, so a small one is cheaper to make again after a power cut than to flush.</summary>
    private const long BytesWorthFlushing = 1 << 20;

    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromDays(1);

    private readonly string root;
    private readonly string writer = Guid.NewGuid().ToString("N");
    private readonly ConcurrentDictionary<StoreKey, FileInfo> lent = new();
    private readonly Lock noting = new();

    public StoreFolder(string root)
    {
        this.root = root;
        Directory.CreateDirectory(Path.Combine(root, "partial"));
        var formatFile = Path.Combine(root, "format");
        var known = int.TryParse(File.Exists(formatFile) ? File.ReadAllText(formatFile) : "", CultureInfo.InvariantCulture, out var format);
        if (known && format > Format)
        {
            throw new InputException($"{root}: this store has format {format}, and this Polyad reads up to format {Format}. Upgrade Polyad.");
        }

        if (!known)
        {
            var partial = PartialPath(writer);
            File.WriteAllText(partial, FormattableString.Invariant($"{Format}\n"));
            File.Move(partial, formatFile, overwrite: true);
        }
    }

    public MappedTensors Tensors { get; } = new();

    public string PathOf(StoreKey key) => lent.GetValueOrDefault(key)?.FullName ?? Path.Combine(root, "files", key.Text[1..3], key.Text);

    public string PartialPath(string name) => Path.Combine(root, "partial", name);

    /// <summary>Lets an embedded silo read an input where it lies. No message can reach this.</summary>
    /// <param name="hashed">The file as it was when its hash was taken.</param>
    public void Lend(StoreKey key, FileInfo hashed) => lent[key] = hashed;

    /// <summary>Otherwise results of the new content would be recorded under the old content's hash.</summary>
    public void RefuseIfChanged(StoreKey key)
    {
        if (lent.GetValueOrDefault(key) is { } hashed && File.GetLastWriteTimeUtc(hashed.FullName) != hashed.LastWriteTimeUtc)
        {
            throw new InputException($"{hashed.FullName} has changed since the run began. Give the command again once the file is complete.");
        }
    }

    /// <summary>Removes what writers that were killed left behind.</summary>
    public void RemovePartialFiles(TimeSpan olderThan) =>
        Array.ForEach([.. new DirectoryInfo(PartialPath("")).GetFiles().Where(file => DateTime.UtcNow - file.LastWriteTimeUtc >= olderThan)], file => file.Delete());

    public bool IsLent(StoreKey key) => lent.ContainsKey(key);

    /// <summary>Writes a file, which names itself once its content is known.</summary>
    public StoreKey Write(Func<FileStream, StoreKey> write)
    {
        var partial = PartialPath(Guid.NewGuid().ToString("N"));
        try
        {
            StoreKey key;
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                key = write(stream);
                stream.Flush(flushToDisk: stream.Length >= BytesWorthFlushing);
            }

            Commit(partial, key);
            return key;
        }
        catch
        {
            File.Delete(partial);
            throw;
        }
    }

    public void Commit(string partial, StoreKey key)
    {
        var path = PathOf(key);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            File.Move(partial, path, overwrite: true);
        }
        catch (UnauthorizedAccessException) when (File.Exists(path))
        {
            // Windows will not replace a mapped file, but only a checked file is ever mapped.
            File.Delete(partial);
        }
    }

    public void Remove(StoreKey key)
    {
        if (!IsLent(key) && File.Exists(PathOf(key)))
        {
            File.Delete(PathOf(key));
        }
    }

    public void NoteUse(string job, StoreKey key)
    {
        // Appends are not atomic on a network volume, so each process keeps a list of its own.
        lock (noting)
        {
            File.AppendAllText(Path.Combine(Directory.CreateDirectory(UsesOf(job)).FullName, writer), "\n" + key.Text);
        }
    }

    /// <summary>
    /// Removes the files that no remaining job uses, and returns the bytes freed. That takes in what the tasks of a job wrote
    /// after it was deleted, and old uploads that never became a job.
    /// </summary>
    public long KeepOnly(IReadOnlyCollection<string> jobs)
    {
        var remaining = jobs.Select(UsesOf).Where(Directory.Exists).ToArray();
        var gone = Directory.CreateDirectory(Path.Combine(root, "uses")).GetDirectories().Where(folder => !jobs.Contains(folder.Name)).ToArray();
        var oldInputs = Directory.CreateDirectory(Path.Combine(root, "files")).EnumerateFiles("i*", SearchOption.AllDirectories)
            .Where(file => DateTime.UtcNow - file.LastWriteTimeUtc > AbandonedAfter && StoreKey.IsValid(file.Name)).Select(file => new StoreKey(file.Name));
        var unused = gone.SelectMany(folder => ReadUses(folder.FullName)).Concat(oldInputs).Where(key => !IsLent(key) && File.Exists(PathOf(key))).ToHashSet();
        unused.ExceptWith(remaining.SelectMany(ReadUses));
        Tensors.CloseUnused(TimeSpan.Zero);
        var freed = 0L;
        foreach (var file in unused.Select(key => new FileInfo(PathOf(key))).Where(file => file.Exists))
        {
            freed += file.Length;
            file.Delete();
        }

        Array.ForEach(gone, folder => folder.Delete(recursive: true));
        RemovePartialFiles(AbandonedAfter);
        return freed;
    }

    public void Dispose() => Tensors.Dispose();

    private static IEnumerable<StoreKey> ReadUses(string folder)
    {
        foreach (var file in Directory.GetFiles(folder))
        {
            using var reader = new StreamReader(new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            while (reader.ReadLine() is { } line)
            {
                if (StoreKey.IsValid(line))
                {
                    yield return new StoreKey(line);
                }
            }
        }
    }

    private string UsesOf(string job) =>
        job.Length > 0 && job.All(char.IsAsciiHexDigitLower) ? Path.Combine(root, "uses", job) : throw new FormatException($"'{job}' is not a job's name.");
}
