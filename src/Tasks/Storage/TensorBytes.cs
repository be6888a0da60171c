using System.IO.Hashing;
using System.Runtime.InteropServices;
using Polyad.Numerics;
using Polyad.Numerics.Threading;

namespace Polyad.Tasks.Storage;

/// <summary>
/// A tensor's file is its stored entries and nothing else. They are taken in pieces, as a span ends at 2 GB.
/// </summary>
internal static class TensorBytes
{
    private const int PieceLength = 1 << 22;

    /// <summary>The hash and the norm each take a pass on one thread, so they are made side by side.</summary>
    public static TensorRef Describe(DenseTensor tensor)
    {
        var key = default(StoreKey);
        var norm = 0.0;
        Action[] passes = [() => key = KeyOf(tensor), () => norm = tensor.StoredNorm];
        Parallelism.For(passes.Length, index => passes[index]());
        return new(key, [.. tensor.Shape], tensor.Precision, tensor.Scale, norm);
    }

    public static StoreKey KeyOf(DenseTensor tensor)
    {
        var hash = new XxHash128();
        ForEachPiece(tensor, hash.Append);
        return StoreKey.OfObject(hash.GetCurrentHash());
    }

    public static void ForEachPiece(DenseTensor tensor, Action<ReadOnlySpan<byte>> take)
    {
        for (long start = 0; start < tensor.Length; start += PieceLength)
        {
            var count = (int)Math.Min(PieceLength, tensor.Length - start);
            take(
                tensor.Precision == Precision.Single
                    ? MemoryMarshal.AsBytes(tensor.Stored<float>().Span.Slice((int)start, count))
                    : MemoryMarshal.AsBytes(tensor.Stored<double>().Span.Slice((int)start, count))
            );
        }
    }
}
