using Polyad.Numerics;

namespace Polyad.Formats;

/// <summary>
/// What no real file exceeds, and a damaged one must not make us attempt. docs/formats.md states them.
/// </summary>
internal static class Limits
{
    public const int Channels = 65_536;
    public const int Axes = 32;
    public const int Nesting = 32;
    public const int Events = 2_000_000;
    public const int Items = 16_000_000;
    public const int Variables = 65_536;
    public const long TextBytes = 256L << 20;
    public const long FieldBytes = 256L << 20;
    public const long HeaderBytes = 16L << 20;
    public const long Values = 1L << 40;

    /// <summary>Deflate cannot pack more tightly, so a file that claims to is damaged.</summary>
    public const int Inflation = 1100;

    public const double LowestRate = 1e-6;
    public const double HighestRate = 1e9;

    /// <summary>A time beyond this counts as missing.</summary>
    public const double Seconds = 1e12;

    /// <summary>A position or a length beyond this counts as missing.</summary>
    public const double Samples = 1e15;

    public static void Check(string path, double count, long limit, string what)
    {
        if (count > limit)
        {
            throw FileErrors.Refused(
                path,
                $"it claims {count:N0} {what}, and the limit is {limit:N0}.",
                $"If the file is not damaged, save a part of it."
            );
        }
    }
}
