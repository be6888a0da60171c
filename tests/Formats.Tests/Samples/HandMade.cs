using System.Runtime.InteropServices;
using System.Text;

namespace Polyad.Formats.Tests.Samples;

/// <summary>Small files laid out from their specifications.</summary>
internal static class HandMade
{
    /// <summary>
    /// Two channels of four samples at 250 Hz, in a.vhdr, a.vmrk and a.eeg: the stored values count up, sample by
    /// sample.
    /// </summary>
    public static MemoryFiles BrainVision(params (string From, string To)[] edits)
    {
        const string Header = """
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            DataFile=a.eeg
            MarkerFile=a.vmrk
            DataFormat=BINARY
            DataOrientation=MULTIPLEXED
            NumberOfChannels=2
            SamplingInterval=4000
            [Binary Infos]
            BinaryFormat=INT_16
            [Channel Infos]
            ; name, reference, resolution, unit
            Ch1=Fz,,0.5,µV
            Ch2=a\1b,,,mV
            [Coordinates]
            Ch1=1,90,90
            Ch2=0,0,0
            """;
        return new MemoryFiles
        {
            {
                "a.vhdr",
                edits.Aggregate(Header, (text, edit) => text.Replace(edit.From, edit.To, StringComparison.Ordinal))
            },
            {
                "a.vmrk",
                "[Marker Infos]\nMk1=New Segment,,1,1,0\nMk2=Stimulus,S  1,2,2,0\nMk3=New Segment,,3,1,0\nMk3=Time 0,,4,1,0\n"
            },
            { "a.eeg", Bytes<short>(0, 1, 2, 3, 4, 5, 6, 7) },
        };
    }

    /// <summary>Extensible, 24 bits, one channel, after a chunk of odd length: -1, -0.5, 0, 0.5.</summary>
    public static byte[] Wav() =>
        [
            .. "RIFF\0\0\0\0WAVELIST"u8,
            1,
            0,
            0,
            0,
            9,
            0,
            .. "fmt "u8,
            .. Bytes(40),
            .. Bytes<short>(-2, 1),
            .. Bytes(8000, 24000),
            .. Bytes<short>(3, 24, 22, 24, 0, 0, 1),
            .. new byte[14],
            .. "data"u8,
            .. Bytes(-1),
            0,
            0,
            0x80,
            0,
            0,
            0xC0,
            0,
            0,
            0,
            0,
            0,
            0x40,
        ];

    /// <summary>
    /// A big-endian MAT file with x = [1 2 3], whose name is inside its tag and whose doubles are stored as int16.
    /// </summary>
    public static byte[] BigEndianMat() =>
        [
            .. Encoding.ASCII.GetBytes("MATLAB 5.0".PadRight(124)),
            1,
            0,
            .. "MI"u8,
            .. new[] { 14, 56, 6, 8, 6, 0, 5, 8, 1, 3, 0x10001, 'x' << 24, 3, 6, 0x10002, 0x30000 }.SelectMany(word =>
                Enumerable.Reverse(Bytes(word))
            ),
        ];

    /// <summary>
    /// Subject 01 has two runs and sidecars of its own; subject 02 has one, and inherits the dataset's.
    /// </summary>
    public static MemoryFiles Bids()
    {
        var edf = new EdfSample(new("Fz"), new("Cz"), new("X1", Unit: ""))
        {
            Annotations = ["+0||$+1|own|$", "+1||$+1~1|BAD_move|$", "+2||$"],
        }.ToBytes();
        return new MemoryFiles
        {
            { "d/sub-01/ses-a/eeg/sub-01_ses-a_task-go_run-01_eeg.edf", edf },
            { "d/sub-01/ses-a/eeg/sub-01_ses-a_task-go_run-02_eeg.edf", edf },
            { "d/sub-02/ieeg/sub-02_task-go_ieeg.edf", edf },
            { "d/sub-02/ieeg/sub-02_task-rest_ieeg.edf", edf },
            { "d/derivatives/sub-03/eeg/sub-03_task-go_eeg.edf", edf },
            { "d/participants.tsv", "participant_id\tgroup\nsub-01\tpatient\nsub-02\tn/a\n" },
            {
                "d/task-go_events.tsv",
                "onset\tduration\ttrial_type\tvalue\n0.5\tn/a\tleft\t1\n1.5\t0.25\tn/a\t2\nn/a\t0\tlost\t3\n"
            },
            { "d/task-go_eeg.json", """{ "SamplingFrequency": 500 }""" },
            { "d/task-go_channels.tsv", "name\ttype\tunits\nFz\tMISC\tuV\n" },
            {
                "d/sub-01/sub-01_task-go_channels.tsv",
                "name\ttype\tunits\tstatus\nFZ\tEEG\tV\tgood\nCz\tEEG\tuV\tbad\nX1\tECG\tmV\tn/a\n"
            },
            { "d/sub-01/ses-a/eeg/sub-01_ses-a_task-go_run-01_eeg.json", """{ "TaskName": "go" }""" },
            { "d/sub-01/ses-a/eeg/sub-01_ses-a_task-go_run-02_events.tsv", "onset\tduration\n2\t0\n" },
            { "d/sub-01/ses-a/eeg/sub-01_ses-a_electrodes.tsv", "name\tx\ty\tz\nFz\t1\t2\t3\nCz\tn/a\tn/a\tn/a\n" },
            { "d/sub-01/ses-a/eeg/sub-01_ses-a_coordsystem.json", """{ "EEGCoordinateSystem": "CTF" }""" },
        };
    }

    public static byte[] Bytes<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();
}
