using System.IO.Compression;
using System.Text;
using Polyad.Analyses.Framework;
using Polyad.Analyses.Tests.Decompose;
using Polyad.Analyses.Tests.Inputs;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Signals.Recordings;
using static System.FormattableString;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>The tiny inputs of the cases, for the subjects a and b, and the runs made from them so far.</summary>
public sealed class SettingFiles : IDisposable
{
    private const int Rate = InputFolder.Rate;
    private const int Seconds = 24;
    private const string Channels = "Fz Cz Pz C3 C4 Oz";

    // Seven trials each of T1 and T2 in turn, and a blink in the seventh of them.
    private static readonly RecordedEvent[] Events =
    [
        .. Enumerable
            .Range(0, 14)
            .Select(trial => new RecordedEvent(2 + 1.5 * trial, 1, trial % 2 == 0 ? "T1" : "T2"))
            .Append(new(11.2, 0.3, "blink"))
            .OrderBy(seen => seen.Onset),
    ];

    private static readonly string[] BidsRecordings =
    [
        "01 a rest x 1 eeg",
        "01 b rest x 1 eeg",
        "01 a rest x 2 eeg",
        "01 a rest y 1 eeg",
        "01 a rest x 1 ieeg",
        "01 a move x 1 eeg",
        "02 a rest x 1 eeg",
    ];

    private readonly InputFolder folder = new();
    private readonly Dictionary<string, Task<Outcome>> runs = [];

    public SettingFiles()
    {
        foreach (var (seed, name) in new[] { (1, "a"), (2, "b") })
        {
            var signals = Signals(seed);
            folder.Edf($"edf/{name}.edf", Channels, signals, Rate, Events);
            folder.Edf(
                $"coded/{name}.edf",
                Channels + " Trigger",
                new Matrix(7, Seconds * Rate, [.. signals.Values, .. Codes()])
            );
            folder.Npy($"signals/{name}.npy", [6, Seconds * Rate], signals.Values);
            WriteTensors("power", name, [6, 5, 24], seed);
            WriteTensors("trials", name, [16, 6, 5, 8], seed);
            WriteTensors("edges", name, [15, 24], seed);
            folder.Npy(
                $"strong-edges/{name}.npy",
                [15, 24],
                [.. folder.Load($"edges/{name}.npy").Select(value => 5 * value)]
            );
        }

        CleanCases.Write(folder, Events);
        WriteRankThree();
        WriteBids();
        folder.Text("people.csv", "subject,group\na,patient\nb,control\n");
        WriteTables();
        WriteSound();
    }

    public void Dispose() => folder.Dispose();

    /// <summary>Runs each study once, however many cases start from it.</summary>
    internal Task<Outcome> RunAsync(Scenario scenario)
    {
        var last = scenario
            .Settings.Split("; ")
            .Reverse()
            .DistinctBy(setting => setting.Split('=')[0])
            .Order(StringComparer.Ordinal);
        var name = $"{scenario.Analysis} {string.Join("; ", last)}";
        return runs.TryGetValue(name, out var known) ? known : runs[name] = Outcome.OfAsync(scenario, folder.Root);
    }

    /// <summary>
    /// Noise, with 10 Hz on Oz in the T1 trials, 20 Hz on C3 and C4 throughout, and a spike on Fz in the fifth trial.
    /// </summary>
    private static Matrix Signals(int seed)
    {
        var random = new SeededRandom(seed);
        return Matrix.Create(6, Seconds * Rate, (channel, sample) => 10 * random.NextNormal()
            + channel switch
            {
                0 when sample == 830 => 500,
                3 or 4 => 20 * Math.Sin(Math.Tau * 20 * sample / Rate),
                5 when sample % 300 >= 200 => 40 * Math.Sin(Math.Tau * 10 * sample / Rate),
                _ => 0,
            });
    }

    /// <summary>The trials as the codes 1 and 2, of which the first two come with a stray line.</summary>
    private static double[] Codes()
    {
        var codes = new double[Seconds * Rate];
        for (var trial = 0; trial < 14; trial++)
        {
            codes.AsSpan(2 * Rate + trial * 3 * Rate / 2, 10).Fill(1 + trial % 2 + (trial < 2 ? 8 : 0));
        }

        return codes;
    }

    /// <summary>
    /// Random entries; the same with every seventh missing; a mask of those; and an archive of two variables.
    /// </summary>
    private void WriteTensors(string kind, string name, int[] shape, int seed)
    {
        var random = new SeededRandom(seed);
        double[] values = [.. Enumerable.Range(0, (int)shape.EntryCount()).Select(_ => random.NextDouble())];
        folder.Npy($"{kind}/{name}.npy", shape, values);
        folder.Npy(
            $"{kind}-holes/{name}.npy",
            shape,
            [.. values.Select((value, index) => index % 7 == 0 ? double.NaN : value)]
        );
        folder.Npy($"{kind}-mask/{name}.npy", shape, [.. values.Select((_, index) => index % 7 == 0 ? 1.0 : 0)]);
        folder.Npy($"{kind}-halved/{name}.npy", shape, [.. values.Select(value => value / 2)]);
        using var archive = ZipFile.Open(Path.Combine(folder.Root, kind, $"{name}.npz"), ZipArchiveMode.Create);
        archive.CreateEntryFromFile(Path.Combine(folder.Root, kind, $"{name}.npy"), "whole.npy");
        archive.CreateEntryFromFile(Path.Combine(folder.Root, $"{kind}-halved", $"{name}.npy"), "halved.npy");
    }

    private void WriteRankThree()
    {
        var random = new SeededRandom(4);
        int[] shape = [10, 10, 12];
        var planted = Outputs.Expand([.. shape.Select(size => Matrix.Create(size, 3, (_, _) => random.NextNormal()))]);
        folder.Npy("rank-three.npy", shape, [.. planted.Select(value => value + 0.1 * random.NextNormal())]);
    }

    private void WriteBids()
    {
        folder.Text("bids/dataset_description.json", """{ "Name": "tiny", "BIDSVersion": "1.9.0" }""");
        folder.Text("bids/participants.tsv", "participant_id\tgroup\nsub-01\tpatient\nsub-02\tcontrol\n");
        foreach (var (index, parts) in BidsRecordings.Select(recording => recording.Split(' ')).Index())
        {
            var stem = $"sub-{parts[0]}_ses-{parts[1]}_task-{parts[2]}_acq-{parts[3]}_run-{parts[4]}_{parts[5]}";
            folder.Edf(
                $"bids/sub-{parts[0]}/ses-{parts[1]}/{parts[5]}/{stem}.edf",
                Channels,
                Signals(10 + index),
                Rate,
                Events
            );
        }
    }

    private void WriteTables()
    {
        foreach (var name in new[] { "a", "b" })
        {
            Table($"events/{name}.csv", "onset,duration,label", 14, row => $"{2 + 1.5 * row},1,T{1 + row % 2}");
            Table($"fewer-events/{name}.csv", "onset,duration,label", 10, row => $"{2.5 + 2 * row},1,T{1 + row % 2}");
            Table($"labels/{name}.csv", "label", 16, row => $"T{1 + row % 2}");
            Table($"other-labels/{name}.csv", "label", 16, row => $"{(row < 6 ? "early" : "late")}");
        }

        Table("two-columns.csv", "onset,label,other", 14, row =>
            $"{3.2 + 1.5 * row},T{1 + row % 2},T{(row < 12 ? 1 + row % 2 : 3)}"
        );
        var names = Channels.Split(' ');
        Table("positions.csv", "name,x,y,z", 6, row =>
            $"{names[row]},{70 * Math.Cos(row)},{70 * Math.Sin(row)},{20 + 9 * row}"
        );
        Table("stimulus.csv", "time,light", 300, row => $"{row / 10.0 - 3},{(row % 30 >= 20 ? 1 : 0)}");
        Table("maps.csv", "channel,planted", 6, row => $"{names[row]},{(row == 5 ? 1 : 0)}");
        Table("wrong-maps.csv", "channel,planted", 6, row => $"{names[row]},{(row == 1 ? 1 : 0)}");
        Table("spectra.csv", "frequency,planted", 21, row => $"{4 + row},{(row == 6 ? 1 : 0)}");
        Table("wrong-spectra.csv", "frequency,planted", 21, row => $"{4 + row},{(row == 11 ? 1 : 0)}");
    }

    private void Table(string path, string header, int rows, Func<int, FormattableString> row) =>
        folder.Text(
            path,
            string.Join('\n', Enumerable.Range(0, rows).Select(index => Invariant(row(index))).Prepend(header)) + "\n"
        );

    /// <summary>Swelling noise, as a mono WAV file of 16 bits.</summary>
    private void WriteSound()
    {
        const int SoundRate = 8000;
        const int Samples = SoundRate * Seconds;
        var random = new SeededRandom(3);
        using var writer = new BinaryWriter(File.Create(Path.Combine(folder.Root, "sound.wav")), Encoding.ASCII);
        writer.Write("RIFF"u8);
        writer.Write(36 + 2 * Samples);
        writer.Write("WAVEfmt "u8);
        Array.ForEach([16, 1 | 1 << 16, SoundRate, 2 * SoundRate, 2 | 16 << 16], writer.Write);
        writer.Write("data"u8);
        writer.Write(2 * Samples);
        for (var sample = 0; sample < Samples; sample++)
        {
            writer.Write((short)(2000 * random.NextNormal() * Math.Sin(Math.Pow((double)sample / SoundRate, 1.5))));
        }
    }
}
