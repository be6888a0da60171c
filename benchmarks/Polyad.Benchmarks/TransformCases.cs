using Polyad.Formats.Arrays;
using Polyad.Formats.Sources;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Studies;
using Polyad.Tasks.Storage;

namespace Polyad.Benchmarks;

internal static class TransformCases
{
    /// <summary>From signals in memory to a stored tensor, scaled and hashed, in each precision.</summary>
    /// <param name="arguments">An array of channel x time, its rate, then the [transform] table as TOML.</param>
    [Case("transform")]
    public static object Transform(string[] arguments)
    {
        using var array = ArrayFile.Open(new DiskFiles("."), arguments[0]);
        var signals = new Matrix(array.Shape[0], array.Shape[1], array.ReadAll());
        var recording = new MemoryRecording(
            ChannelChoice.OfArray(signals.Rows, null),
            double.Parse(arguments[1], provider: null),
            signals
        );
        var transform = (TransformSettings)
            SettingBinder.BindTable(typeof(TransformSettings), TomlReader.ReadFile(arguments[2], "case"), "transform.");
        return Enum.GetValues<Precision>()
            .ToDictionary(
                precision => precision.ToString().ToLowerInvariant(),
                precision =>
                    Timing.MedianSeconds(
                        () =>
                            InputPlan.Prepare(
                                new MemoryStore(_ => Stream.Null),
                                "case",
                                recording,
                                new TensorRequest(new(), new(), transform) { Precision = precision }
                            ),
                        repeats: 3
                    )
            );
    }
}
