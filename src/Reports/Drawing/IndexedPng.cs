using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Polyad.Reports.Drawing;

/// <summary>A PNG with one byte a pixel, which indexes a palette.</summary>
internal static class IndexedPng
{
    /// <param name="pixels">Row by row from the top.</param>
    /// <param name="palette">Red, green and blue for each index.</param>
    public static byte[] Encode(int width, int height, byte[] pixels, byte[] palette)
    {
        using var rows = new MemoryStream();
        using (var deflate = new ZLibStream(rows, CompressionLevel.Optimal, leaveOpen: true))
        {
            for (var row = 0; row < height; row++)
            {
                deflate.WriteByte(0);
                deflate.Write(pixels, row * width, width);
            }
        }

        const byte BitDepth = 8;
        const byte Indexed = 3;
        return
        [
            0x89,
            .. "PNG\r\n\x1a\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), BitDepth, Indexed, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. palette]),
            .. Chunk([.. "IDAT"u8, .. rows.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(Crc32.HashToUInt32(typeAndData))];

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
