using System.Text;
using Polyad.Formats.Recordings;

namespace Polyad.Formats.Tests.Samples;

/// <summary>
/// A signal whose digital values count up from 0, unless they are given. Its default range makes physical = digital /
/// 2.
/// </summary>
internal sealed record SignalSample(
    string Label,
    int PerRecord = 4,
    string Unit = "uV",
    string Low = "-50",
    string High = "50",
    int[]? Values = null
);

/// <summary>An EDF or BDF file with every field as the test wants it. Each character is one byte.</summary>
internal sealed record EdfSample(params SignalSample[] Signals)
{
    private const int AnnotationSamples = 30;

    public bool IsBdf { get; init; }

    public int Records { get; init; } = 3;

    public string? StatedRecords { get; init; }

    public string Seconds { get; init; } = "1";

    public string Reserved { get; init; } = "";

    /// <summary>
    /// For each record, with | for the end of a text, ~ before a duration, and $ for the end of a list.
    /// </summary>
    public string[] Annotations { get; init; } = [];

    public byte[] ToBytes()
    {
        SignalSample[] all =
            Annotations.Length == 0 ? Signals : [.. Signals, new("EDF Annotations", AnnotationSamples)];
        string Column(int width, Func<SignalSample, object> field) =>
            string.Concat(all.Select(signal => $"{field(signal)}".PadRight(width)));
        var text = new StringBuilder(
            (IsBdf ? "\u00FFBIOSEMI" : "0       ")
                + "Secret".PadRight(80)
                + "Secret".PadRight(80)
                + "no date no time "
                + $"{256 * (all.Length + 1), -8}{Reserved, -44}{StatedRecords ?? $"{Records}", -8}{Seconds, -8}{all.Length, -4}"
                + Column(16, signal => signal.Label)
                + Column(80, _ => "")
                + Column(8, signal => signal.Unit)
                + Column(8, signal => signal.Low)
                + Column(8, signal => signal.High)
                + Column(8, _ => "-100")
                + Column(8, _ => "100")
                + Column(80, _ => "")
                + Column(8, signal => signal.PerRecord)
                + Column(32, _ => "")
        );
        var size = IsBdf ? 3 : 2;
        for (var record = 0; record < Records; record++)
        {
            var values = Signals.SelectMany(signal =>
                Enumerable.Range(record * signal.PerRecord, signal.PerRecord).Select(at => signal.Values?[at] ?? at)
            );
            text.AppendJoin(
                "",
                values.Select(value => Encoding.Latin1.GetString(BitConverter.GetBytes(value), 0, size))
            );
            text.Append(
                Annotations
                    .ElementAtOrDefault(record)
                    ?.Replace('|', '\u0014')
                    .Replace('~', '\u0015')
                    .Replace('$', '\0')
                    .PadRight(AnnotationSamples * size, '\0')
            );
        }

        return Encoding.Latin1.GetBytes(text.ToString());
    }

    public FileRecording Open(int cutBytes = 0) =>
        RecordingFile.Open(new MemoryFiles { ["a.edf"] = ToBytes()[..^cutBytes] }, "a.edf");
}
