using System.Collections.Concurrent;

namespace Polyad.Silo.Buckets;

/// <summary>
/// The inputs that are arriving through this silo's gateway. A bucket cannot be appended to, and an input's name is
/// trusted only once all of it is hashed, so each waits in a spool.
/// </summary>
internal sealed class ArrivingUploads : IDisposable
{
    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromMinutes(15);

    private readonly ConcurrentDictionary<Guid, Upload> uploads = new();
    private readonly FileCache cache;
    private readonly Timer sweeper;

    public ArrivingUploads(FileCache cache)
    {
        this.cache = cache;
        sweeper = new Timer(_ => Drop(AbandonedAfter), null, AbandonedAfter, AbandonedAfter);
    }

    /// <summary>
    /// A chunk that leaves a gap is dropped: the rest went to another silo, and the client will start again.
    /// </summary>
    public void Add(Guid name, long offset, byte[] chunk)
    {
        var upload = uploads.GetOrAdd(name, _ => new Upload(new Spool(cache)));
        lock (upload)
        {
            upload.LastChunk = Environment.TickCount64;
            if (!upload.Taken && offset <= upload.Content.Length)
            {
                upload.Content.Position = offset;
                upload.Content.Write(chunk);
            }
        }
    }

    /// <summary>Null if this silo has nothing of it.</summary>
    public Spool? Take(Guid name)
    {
        if (!uploads.TryRemove(name, out var upload))
        {
            return null;
        }

        lock (upload)
        {
            upload.Taken = true;
            return upload.Content;
        }
    }

    public void PutBack(Guid name, Spool content) => uploads[name] = new Upload(content);

    public void Dispose()
    {
        sweeper.Dispose();
        Drop(TimeSpan.Zero);
    }

    private void Drop(TimeSpan idleFor)
    {
        var cutoff = Environment.TickCount64 - idleFor.TotalMilliseconds;
        foreach (var (name, _) in uploads.Where(pair => pair.Value.LastChunk <= cutoff))
        {
            Take(name)?.Dispose();
        }
    }

    private sealed class Upload(Spool content)
    {
        public Spool Content => content;

        public long LastChunk { get; set; } = Environment.TickCount64;

        public bool Taken { get; set; }
    }
}
