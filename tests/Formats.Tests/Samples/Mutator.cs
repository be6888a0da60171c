namespace Polyad.Formats.Tests.Samples;

/// <summary>Damages a file in a few places, favouring the values that break counts, sizes and offsets.</summary>
internal static class Mutator
{
    private static readonly long[] Numbers =
    [
        0,
        1,
        2,
        8,
        255,
        256,
        65_535,
        1 << 24,
        1 << 27,
        int.MaxValue,
        int.MinValue,
        -1,
        -8,
        1L << 40,
        long.MaxValue,
    ];

    private static readonly double[] Reals = [0, -1, 0.5, 1e9, 1e300, 1e-300, double.NaN, double.PositiveInfinity];

    private static readonly string[] Texts =
    [
        "-1",
        "0",
        "99999999",
        "1e308",
        "1e-308",
        "nan",
        "",
        ",",
        ";",
        "\t",
        "\n",
        "\"",
        "=",
        "[",
        ")",
        "\0",
        "\u0014",
        "n/a",
        "1,234",
        "\uFFFE",
        "../",
    ];

    public static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (var edits = 1 + random.Next(3); edits > 0 && bytes.Count > 0; edits--)
        {
            // Much of a binary file is padding, so a second draw goes where there is something.
            var at = random.Next(bytes.Count);
            for (var draws = 0; draws < 8 && bytes[at] is 0 or 32 && random.Next(8) > 0; draws++)
            {
                at = random.Next(bytes.Count);
            }

            var from = random.Next(bytes.Count);
            var size = 1 << random.Next(4);
            var text = System.Text.Encoding.UTF8.GetBytes(Texts[random.Next(Texts.Length)]);
            var number = BitConverter.GetBytes(Numbers[random.Next(Numbers.Length)])[..size];
            switch (random.Next(12))
            {
                case 0:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 1:
                    bytes[Math.Min(at + random.Next(8), bytes.Count - 1)] = (byte)random.Next(256);
                    break;
                case 2 or 3:
                    Overwrite(bytes, at / size * size, number);
                    break;
                case 4:
                    Overwrite(bytes, at / size * size, [.. Enumerable.Reverse(number)]);
                    break;
                case 5:
                    Overwrite(bytes, at / 8 * 8, BitConverter.GetBytes(Reals[random.Next(Reals.Length)]));
                    break;
                case 6 or 7:
                    Overwrite(bytes, at, text);
                    break;
                case 8:
                    Overwrite(bytes, at / size * size, [.. bytes.Skip(from / size * size).Take(size)]);
                    break;
                case 9:
                    bytes.InsertRange(at, text);
                    break;
                case 10:
                    bytes.RemoveRange(at, Math.Min(size, bytes.Count - at));
                    break;
                default:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
            }
        }

        return [.. bytes];
    }

    private static void Overwrite(List<byte> bytes, int at, byte[] values)
    {
        for (var index = 0; index < values.Length && at + index < bytes.Count; index++)
        {
            bytes[at + index] = values[index];
        }
    }
}
