using Polyad.Signals.Electrodes;

namespace Polyad.Inputs.Recordings;

/// <summary>
/// A step that has to be learnt from a subject's own signals. One task fits it and stores it. Later tasks carry only
/// its key, in <see cref="SignalSource.Fitted"/>, and apply it as they read, before the reference and the filters.
/// Since the key is a hash of the weights, a fit that comes out the same loses none of their work.
/// </summary>
/// <param name="Runs">One for each run.</param>
internal sealed record FittedStep(ChannelMix[] Runs);
