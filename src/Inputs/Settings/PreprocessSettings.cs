using Polyad.Studies;

namespace Polyad.Inputs.Settings;

/// <summary>The <c>[preprocess]</c> table, in the order that its steps are applied.</summary>
internal sealed record PreprocessSettings
{
    [Setting(
        "\"average\", \"bipolar\", \"csd\" for current source density, or the channels whose mean is the "
            + "reference.",
        Example = "\"average\""
    )]
    public string[]? Reference { get; init; }

    [Setting("Keep these frequencies, with zero phase. From 0 it is a low-pass.", Min = 0, Example = "[1, 40]")]
    public Interval? Bandpass { get; init; }

    [Setting("Keep everything above this frequency, in place of bandpass.", Above = 0, Example = "0.5")]
    public double? Highpass { get; init; }

    [Setting("Remove these frequencies, such as the mains and its harmonics.", Min = 1, Example = "[50, 100]")]
    public double[]? Notch { get; init; }

    [Setting("The new sampling rate.", Above = 0, Max = 1e6, Example = "200")]
    public double? Resample { get; init; }

    [Setting("Keep this stretch of each run, in seconds.", Example = "[10, 70]")]
    public Interval? Crop { get; init; }

    [Setting(
        "Leave out frames and trials in which any channel spans more than this, peak to peak, in microvolts.",
        Above = 0,
        Example = "300"
    )]
    public double? Reject { get; init; }
}
