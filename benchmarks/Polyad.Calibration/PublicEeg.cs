using System.Collections.Concurrent;
using Polyad.Formats.Recordings;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;

namespace Polyad.Calibration;

/// <summary>
/// The public recordings kept beside the repository. Each is read once, so copy one before changing it.
/// </summary>
internal static class PublicEeg
{
    public const int RestingSubjects = 24;
    public const int MotorSubjects = 5;
    private const int RestingScalpChannels = 19;

    private static readonly ConcurrentDictionary<string, Eeg> Known = new();

    public static string Folder { get; set; } = Path.Combine("..", "shared", "data");

    /// <summary>One of eegmat's people at rest, for one to three minutes: 19 channels at 125 Hz.</summary>
    public static Eeg Rest(int subject) => Read(RestingPath(subject, run: 1), RestingScalpChannels);

    /// <summary>The same person during mental arithmetic, for a minute.</summary>
    public static Eeg Arithmetic(int subject) => Read(RestingPath(subject, run: 2), RestingScalpChannels);

    /// <summary>Run 1, 2, 3, 7 or 11 of one of eegmmidb's people, counted from 0: 64 channels at 160 Hz.</summary>
    public static Eeg Motor(int subject, int run) =>
        Read(FormattableString.Invariant($"eegmmidb/S{subject + 1:000}/S{subject + 1:000}R{run:00}.edf"), int.MaxValue);

    /// <summary>Some of the resting subjects, drawn without replacement.</summary>
    public static int[] Draw(int count, SeededRandom random) => random.Permutation(RestingSubjects)[..count];

    /// <summary>A copy of up to a minute from anywhere in a subject's rest.</summary>
    public static Eeg RestingStretch(int subject, int seconds, SeededRandom random) =>
        Rest(subject).Stretch(random.Next(Rest(subject).Seconds - seconds + 1), seconds);

    private static string RestingPath(int subject, int run) =>
        FormattableString.Invariant($"eegmat/Subject{subject:00}_{run}.edf");

    private static Eeg Read(string path, int mostChannels) => Known.GetOrAdd(path, _ =>
        {
            using var recording = RecordingFile.Open(new DiskFiles(Folder), path);
            var brain = recording
                .Channels.Index()
                .Where(channel => channel.Item.Kind == ChannelKind.Brain)
                .Take(mostChannels)
                .ToArray();
            var values = new Matrix(brain.Length, (int)recording.Samples);
            recording.Read([.. brain.Select(channel => channel.Index)], 0, values.Columns, values.Values);
            return new Eeg([.. brain.Select(channel => channel.Item.Name)], (int)recording.Rate, values)
            {
                Events = [.. recording.Events],
            };
        });
}
