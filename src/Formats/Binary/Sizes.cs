namespace Polyad.Formats.Binary;

internal static class Sizes
{
    /// <summary>The bytes that hold this many bits.</summary>
    public static long BytesForBits(long bits) => (bits + 7) / 8;

    /// <summary>The next multiple of <paramref name="boundary"/>, unless the size is one.</summary>
    public static long Padded(long size, int boundary) => (size + boundary - 1) / boundary * boundary;
}
