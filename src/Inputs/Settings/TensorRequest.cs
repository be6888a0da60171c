using Polyad.Numerics;

namespace Polyad.Inputs.Settings;

/// <summary>The tensors that an analysis wants, and how they are to be stored.</summary>
internal sealed record TensorRequest(InputSettings Input, PreprocessSettings Preprocess, TransformSettings Transform)
    : InputRequest(Input, Preprocess)
{
    /// <summary>
    /// 128 MB of float32: long enough that messages cost nothing, short enough to make two at once in little memory.
    /// </summary>
    public const int StretchEntries = 1 << 25;

    public TransformMethod DefaultMethod { get; init; }

    public Precision Precision { get; init; }

    /// <summary>
    /// In the order of results. Recordings give channel, frequency and time, after trial when there are epochs. Null
    /// takes whatever there is: every array is then a finished tensor, whole and in its own order.
    /// </summary>
    public string[]? Axes { get; init; } = ["channel", "frequency", "time"];

    /// <summary>
    /// The axis that is stored first and cut into blocks; the others follow in their order. Null takes the longest. For
    /// recordings it is always time, or channel when there are epochs.
    /// </summary>
    public string? BlockAxis { get; init; } = "time";

    /// <summary>About the most entries in a block. By default a subject is one block.</summary>
    public int BlockEntries { get; init; } = int.MaxValue;

    /// <summary>Whether negative values are refused.</summary>
    public bool Nonnegative { get; init; }

    /// <summary>Whether the analysis can fit around missing entries, which are stored as NaN.</summary>
    public bool AllowMissing { get; init; }
}
