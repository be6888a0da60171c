using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Polyad.Reports.Drawing;

/// <summary>A PNG with one byte a pixel, which indexes a palette.</summary>
internal static class IndexedPng
{
    private const byte BitDepth = 8;
    private const byte IndexedColour = 3;
    private const byte NoFilter = 0;
    private const int ChunkTypeBytes = 4;

    /// <param name="pixels">Row by row from the top.</param>
    /// <param name="palette">Red, green and blue for each index.</param>
    public static byte[] Encode(int width, int height, byte[] pixels, byte[] palette)
    {
        using var rows = new MemoryStream();
        using (var deflate = new ZLibStream(rows, CompressionLevel.Optimal, leaveOpen: true))
        {
            for (var row = 0; row < height; row++)
            {
                deflate.WriteByte(NoFilter);
                deflate.Write(pixels, row * width, width);
            }
        }

        // Deflate, adaptive filtering and no interlacing are each method 0.
        byte[] header = [.. BigEndian((uint)width), .. BigEndian((uint)height), BitDepth, IndexedColour, 0, 0, 0];
        return
        [
            0x89,
            .. "PNG\r\n\x1a\n"u8,
            .. Chunk([.. "IHDR"u8, .. header]),
            .. Chunk([.. "PLTE"u8, .. palette]),
            .. Chunk([.. "IDAT"u8, .. rows.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [
            .. BigEndian((uint)typeAndData.Length - ChunkTypeBytes),
            .. typeAndData,
            .. BigEndian(Crc32.HashToUInt32(typeAndData)),
        ];

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
