namespace Polyad.Formats.Binary;

/// <summary>The most recently decompressed pieces of a file, up to a fixed size. The caller locks it.</summary>
internal sealed class PageCache
{
    private const long CapacityBytes = 256L << 20;

    private readonly Dictionary<long, byte[]> pages = [];
    private readonly Queue<long> order = [];
    private long held;

    public byte[]? Find(long key) => pages.GetValueOrDefault(key);

    public byte[] Add(long key, byte[] page)
    {
        if (pages.TryAdd(key, page))
        {
            order.Enqueue(key);
            for (held += page.Length; held > CapacityBytes && order.Count > 1; )
            {
                pages.Remove(order.Dequeue(), out var dropped);
                held -= dropped!.Length;
            }
        }

        return page;
    }
}
