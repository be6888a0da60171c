namespace Polyad.Numerics.Blocks;

/// <summary>One block's tensor, and what its steps keep between messages. Steps on one block never overlap.</summary>
internal sealed class Block(int index, DenseTensor tensor)
{
    private readonly Dictionary<Type, object> kept = [];

    public int Index => index;

    public DenseTensor Tensor => tensor;

    /// <summary>The block's part of a checkpoint: a record of plain values.</summary>
    public object? Saved { get; set; }

    /// <summary>
    /// Working memory, made on first use. It is not checkpointed, and starts afresh when a task is taken up again.
    /// </summary>
    public T Keep<T>(Func<T> create)
        where T : class
    {
        if (!kept.TryGetValue(typeof(T), out var value))
        {
            kept[typeof(T)] = value = create();
        }

        return (T)value;
    }

    /// <summary>What <see cref="Keep"/> has made, if anything.</summary>
    public T? Kept<T>()
        where T : class => kept.GetValueOrDefault(typeof(T)) as T;
}
