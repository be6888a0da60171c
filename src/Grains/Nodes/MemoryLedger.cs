namespace Polyad.Grains.Nodes;

/// <summary>
/// Who has a silo's working memory: the tasks and blocks that it has admitted, and its jobs' results.
/// </summary>
internal sealed class MemoryLedger(long budget)
{
    private const long SmallestCounted = 64 << 10;
    private const string NoMemory = "";

    private readonly Lock gate = new();
    private readonly Dictionary<string, int> admissions = [];
    private readonly List<(object Holder, WeakReference Value, long Bytes)> results = [];

    public long Reserved { get; private set; }

    public int Blocks { get; private set; }

    public bool IsIdle => admissions.Count == 0;

    /// <summary>The bytes of the results that workflows have loaded, and that have not been collected since.</summary>
    public long Held
    {
        get
        {
            lock (gate)
            {
                results.RemoveAll(result => !result.Value.IsAlive);
                return results.Sum(result => result.Bytes);
            }
        }
    }

    /// <summary>
    /// Admits a task or one of its blocks until the result is disposed; null if there is no room now. Loaded results
    /// keep tasks from running side by side, but never stop a lone one, as their job may be waiting for it.
    /// </summary>
    public IDisposable? TryAdmit(string task, long bytes, bool isBlock)
    {
        lock (gate)
        {
            var alone = admissions.Keys.All(other => other == task || other == NoMemory);
            if (Reserved + bytes + (alone || bytes == 0 ? 0 : Held) > budget)
            {
                return null;
            }

            Count(task, bytes, isBlock, 1);
            return new Admission(() => Count(task, bytes, isBlock, -1));
        }
    }

    /// <summary>Counts a result until it is collected, or its holder lets go of all.</summary>
    public void Hold(object holder, object value, long bytes)
    {
        if (bytes >= SmallestCounted)
        {
            lock (gate)
            {
                results.Add((holder, new WeakReference(value), bytes));
            }
        }
    }

    public void LetGo(object holder)
    {
        lock (gate)
        {
            results.RemoveAll(result => result.Holder == holder);
        }
    }

    private void Count(string task, long bytes, bool isBlock, int sign)
    {
        lock (gate)
        {
            Reserved += sign * bytes;
            Blocks += isBlock ? sign : 0;

            // A coordinator reserves nothing, and may itself be waiting for room for its blocks.
            var owner = bytes == 0 ? NoMemory : task;
            admissions[owner] = admissions.GetValueOrDefault(owner) + sign;
            if (admissions[owner] == 0)
            {
                admissions.Remove(owner);
            }
        }
    }

    private sealed class Admission(Action release) : IDisposable
    {
        public void Dispose() => release();
    }
}
