namespace Polyad.Formats.Edf;

/// <summary>A field of the header record, which is ASCII padded with spaces.</summary>
internal readonly record struct EdfField(int Offset, int Width);

/// <summary>The header record as the EDF specification (Kemp et al. 1992) lays it out. EDF+ and BDF keep it.</summary>
internal static class EdfFields
{
    /// <summary>The header has one part of this size for the recording, and as much again for each signal.</summary>
    public const int PartBytes = 256;

    public static readonly EdfField Version = new(0, 8);
    public static readonly EdfField Patient = new(8, 80);
    public static readonly EdfField Recording = new(88, 80);
    public static readonly EdfField StartDate = new(168, 8);
    public static readonly EdfField StartTime = new(176, 8);
    public static readonly EdfField HeaderBytes = new(184, 8);

    /// <summary>EDF+ starts it with "EDF+C" or "EDF+D", and BDF+ likewise.</summary>
    public static readonly EdfField Reserved = new(192, 44);
    public static readonly EdfField Records = new(236, 8);
    public static readonly EdfField RecordSeconds = new(244, 8);
    public static readonly EdfField SignalCount = new(252, 4);

    /// <summary>Each field is given for all signals before the next begins, so offsets are for each signal.</summary>
    public static class Signal
    {
        public static readonly EdfField Label = new(0, 16);
        public static readonly EdfField Transducer = new(16, 80);
        public static readonly EdfField Unit = new(96, 8);
        public static readonly EdfField PhysicalMinimum = new(104, 8);
        public static readonly EdfField PhysicalMaximum = new(112, 8);
        public static readonly EdfField DigitalMinimum = new(120, 8);
        public static readonly EdfField DigitalMaximum = new(128, 8);
        public static readonly EdfField Prefiltering = new(136, 80);
        public static readonly EdfField SamplesPerRecord = new(216, 8);
        public static readonly EdfField Spare = new(224, 32);
    }
}
