using System.IO.Compression;
using Polyad.Formats.Arrays;
using Polyad.Formats.Binary;
using Polyad.Formats.NumPy;
using Polyad.Numerics;

namespace Polyad.Formats.Tests;

public sealed class ArrayTests
{
    private static double[] Values(MemoryFiles files, string path, string? variable = null)
    {
        using var array = ArrayFile.Open(files, path, variable);
        return array.ReadAll();
    }

    [Fact]
    public void TheLongDoubleOfArmIsNotTakenForThatOfX86()
    {
        // One third, as IEEE's 128-bit number and as x87's 80-bit one.
        static MemoryFiles Holding(string hex)
        {
            var header = "{'descr': '<f16', 'fortran_order': False, 'shape': (1,), }\n"u8;
            return new()
            {
                ["a.npy"] =
                [
                    .. NpyLayout.Magic,
                    1,
                    0,
                    (byte)header.Length,
                    0,
                    .. header,
                    .. Convert.FromHexString(hex),
                ],
            };
        }

        AssertRefused(
            () => ArrayFile.Open(Holding("5555555555555555555555555555FD3F"), "a.npy"),
            "a.npy",
            "longdouble",
            "dtype=float"
        );
        using var array = ArrayFile.Open(Holding("ABAAAAAAAAAAAAAAFD3F000000000000"), "a.npy");
        AssertClose([1.0 / 3], array.ReadAll());
    }

    [Fact]
    public void EveryTypeOrderAndContainerGivesRowMajorValues() => Assert.All(PythonSamples.Starting("array"), name =>
        {
            using var array = ArrayFile.Open(PythonSamples.Files, name);

            Assert.Equal([3, 4, 5], array.Shape);
            Assert.Equal(Counting(60), array.ReadAll());
        });

    [Fact]
    public void AnyBlockOfALargeArrayEqualsAPlainLoop() => Assert.All(PythonSamples.Starting("large"), name =>
        {
            using var array = ArrayFile.Open(PythonSamples.Files, name);
            var random = new Random(1);
            for (var attempt = 0; attempt < 12; attempt++)
            {
                int[] count =
                [
                    .. array.Shape.Select(size =>
                        random.Next(3) == 0 && size != 70 ? size : 1 + random.Next(Math.Min(size, 9))
                    ),
                ];
                int[] start = [.. array.Shape.Zip(count, (size, length) => random.Next(size - length + 1))];
                var expected =
                    from i in Enumerable.Range(start[0], count[0])
                    from j in Enumerable.Range(start[1], count[1])
                    from k in Enumerable.Range(start[2], count[2])
                    select (i * 3 + j) * 900.0 + k;
                Assert.True(expected.SequenceEqual(array.Read(start, count)));
            }

            Assert.True(Counting(70 * 3 * 900).SequenceEqual(array.ReadAll()));
        });

    [Fact]
    public void BooleansAreZeroAndOne()
    {
        Assert.Equal([1, 0, 1], Values(PythonSamples.Files, "mask.npy"));
        Assert.Equal([1, 0, 1], Values(PythonSamples.Files, "odd.h5", "mask"));
    }

    [Fact]
    public void ABigEndianMatFileReads() =>
        Assert.Equal([1, 2, 3], Values(new MemoryFiles { ["a.mat"] = HandMade.BigEndianMat() }, "a.mat"));

    [Fact]
    public void ATableIsRowsByColumns() =>
        Assert.Equal([1, 2, double.NaN, 4.5], Values(new MemoryFiles { { "a.txt", "1 2\nnan  4.5\n" } }, "a.txt"));

    [Theory]
    [InlineData("s.b", 6)]
    [InlineData("s/b", 6)]
    [InlineData("c{1}", 4)]
    public void AVariableIsFoundByItsPath(string variable, int length) =>
        Assert.Equal(Counting(length), Values(PythonSamples.Files, "several.mat", variable));

    [Fact]
    public void MembersOfLargeGroupsAreFound() =>
        Assert.All(PythonSamples.Starting("crowded"), name =>
            Assert.All(new[] { 0, 1230, 2490 }, index =>
                Assert.Equal([index, 1], Values(PythonSamples.Files, name, $"x{index}"))
            )
        );

    [Fact]
    public void ChunksNeverWrittenHoldTheFillValue() =>
        Assert.Equal([7, 7, 1, 1, 7, 7], Values(PythonSamples.Files, "odd.h5", "partly"));

    [Theory]
    [InlineData("several.mat", null, "a (3 x 4 x 5), s/b (2 x 3)")]
    [InlineData("several.mat", "q", "no variable \"q\"")]
    [InlineData("several.mat", "z", "complex")]
    [InlineData("several.mat", "sp", "sparse")]
    [InlineData("complex.npy", null, "complex")]
    [InlineData("mask.npy", "x", "Remove the setting")]
    [InlineData("odd.h5", null, "several arrays")]
    [InlineData("odd.h5", "loop", "a link")]
    [InlineData("odd.h5", "outside", "a link")]
    [InlineData("odd.h5", "scaled", "filter 6")]
    public void AnUnclearOrUnreadableVariableIsExplained(string path, string? variable, string words) =>
        AssertRefused(() => Values(PythonSamples.Files, path, variable), path, words);

    [Theory]
    [InlineData("large.npz")]
    [InlineData("large.mat")]
    public void DamageToCompressedValuesIsNoticed(string path)
    {
        var files = PythonSamples.Files;
        files[path] = [.. files[path]];
        files[path][files[path].Length / 2] ^= 1;

        AssertRefused(() => Values(files, path), path, "damaged");
    }

    [Fact]
    public void ClaimsBeyondTheLimitsAreRefusedFromTheHeader()
    {
        static MemoryFiles Claiming(params long[] shape) =>
            new() { ["a.npy"] = MemoryFiles.Written(stream => _ = new NpyWriter(stream, shape)) };

        AssertRefused(() => Values(Claiming(1 << 30, 1 << 30), "a.npy"), "values", "limit");
        AssertRefused(() => Values(Claiming([.. Enumerable.Repeat(1L, 33)]), "a.npy"), "axes", "limit");
        AssertRefused(() => Values(Claiming(1 << 20, 1 << 10), "a.npy"), "ends before");
    }

    [Fact]
    public void NestingAndDecompressionAreLimited()
    {
        var nested = Enumerable
            .Range(0, 40)
            .Aggregate((object)new[] { 1.0, 2 }, (inner, _) => new Dictionary<string, object> { ["s"] = inner });
        var deep = MemoryFiles.Written(stream => Matlab.MatWriter.Write(stream, (Dictionary<string, object>)nested));
        var packed = MemoryFiles.Written(stream =>
        {
            using var zlib = new ZLibStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            zlib.Write([.. HandMade.Bytes(14, int.MaxValue), .. deep[136..]]);
        });
        var files = new MemoryFiles
        {
            ["deep.mat"] = deep,
            ["packed.mat"] = [.. deep[..128], .. HandMade.Bytes(15, packed.Length), .. packed],
        };

        AssertRefused(
            () => Values(files, "deep.mat", string.Join('.', Enumerable.Repeat("s", 40))),
            "nesting",
            "limit"
        );
        AssertRefused(() => Values(files, "packed.mat"), "decompression limit");
    }

    [Fact]
    public void AFileThatShrinksWhileOpenIsAnInputError()
    {
        using var stream = new MemoryStream();
        stream.Write(new byte[100]);
        var bytes = new StreamBytes("a", stream);
        stream.SetLength(10);

        Assert.Throws<InputException>(() => bytes.Read(0, 100));
    }
}
