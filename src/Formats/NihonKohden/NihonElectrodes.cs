using System.Globalization;
using Polyad.Formats.Binary;
using Polyad.Formats.Content;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Formats.NihonKohden;

/// <summary>
/// What an electrode code means: a range, which is fixed, and a name, which the .21E file may change.
/// </summary>
internal sealed class NihonElectrodes
{
    // Codes.
    private const int Earth = 19;
    private const int FirstSpare = 26;
    private const int LastSpare = 36;
    private const int FirstDc = 42;
    private const int LastDc = 73;
    private const int FirstMark = 76;
    private const int LastMark = 77;
    private const int FirstFurtherSpare = 100;
    private const int LastBipolar = 103;
    private const int LastFurtherSpare = 253;

    // What the lowest and the highest stored value mean, in microvolts and in millivolts.
    private static readonly (double Lowest, double Highest) EegRange = (-3200, 3199.902);
    private static readonly (double Lowest, double Highest) DcRange = (-12002.9, 12002.56);

    private static readonly string[] Sites =
        "FP1 FP2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 FZ CZ PZ E PG1 PG2 A1 A2 T1 T2".Split(' ');

    private readonly Dictionary<int, string> names = [];

    /// <param name="settings">The text of the .21E file, whose sections have lines such as 0016=Fz.</param>
    public NihonElectrodes(string settings)
    {
        var givesNames = false;
        foreach (var line in settings.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line.StartsWith('['))
            {
                givesNames = line is "[ELECTRODE]" or "[REFERENCE]";
            }
            else if (
                givesNames
                && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, { Length: > 0 } name]
                && int.TryParse(key, CultureInfo.InvariantCulture, out var code)
            )
            {
                names.TryAdd(code, name);
            }
        }
    }

    public static StoredSignal Stored(int code, int channel)
    {
        var (lowest, highest) = IsDc(code) ? DcRange : EegRange;
        var type = new SampleType(NumberKind.Unsigned, NihonBlock.SampleBytes);
        return new StoredSignal(channel * type.Size, type, (highest - lowest) / ushort.MaxValue, lowest);
    }

    public ChannelHeader Describe(int code)
    {
        var name = names.GetValueOrDefault(code) ?? UsualName(code);
        if (IsDc(code))
        {
            return new ChannelHeader(name, "mV", ChannelRules.KindOfName(name) ?? ChannelKind.Other);
        }

        // The earth's input may be given to a contact, which then has another name.
        var isEarth = code == Earth && name == Sites[Earth];
        return new ChannelHeader(name, "uV", isEarth ? ChannelKind.Other : null);
    }

    private static bool IsDc(int code) => code is (>= FirstDc and <= LastDc) or FirstMark or LastMark;

    private static string UsualName(int code) =>
        code switch
        {
            < FirstSpare => Sites[code],
            <= LastSpare => Invariant($"X{code - FirstSpare + 1}"),
            >= FirstDc and <= LastDc => Invariant($"DC{code - FirstDc + 1:00}"),
            > LastDc and < FirstMark => Invariant($"BN{code - LastDc}"),
            FirstMark or LastMark => Invariant($"Mark{code - FirstMark + 1}"),
            >= FirstFurtherSpare and <= LastBipolar => Invariant(
                $"{FurtherSpare(code)}/BP{code - FirstFurtherSpare + 1}"
            ),
            > LastBipolar and <= LastFurtherSpare => FurtherSpare(code),
            _ => Invariant($"input {code}"),
        };

    /// <summary>Their numbers go on from those of the first spare inputs.</summary>
    private static string FurtherSpare(int code) =>
        Invariant($"X{LastSpare - FirstSpare + 2 + code - FirstFurtherSpare}");
}
