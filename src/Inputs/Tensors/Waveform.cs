using System.Numerics.Tensors;
using Polyad.Inputs.Settings;
using Polyad.Numerics.Kernels;
using Polyad.Studies;

namespace Polyad.Inputs.Tensors;

/// <summary>
/// The signal itself in place of its power, for evoked responses. It takes the same path, with one frequency, and with
/// frames that are the means of consecutive samples.
/// </summary>
internal static class Waveform
{
    /// <summary>
    /// The default step keeps at least this many values a second, so that a response keeps its shape.
    /// </summary>
    private const double LeastRate = 60;

    public static PowerSpec SpecOf(TensorRequest request, TransformSettings settings, double rate)
    {
        if (!TrialPlan.IsForDecoding(request))
        {
            throw Refusal.Of(
                $"transform.method = \"waveform\" applies only to decoding",
                "Use \"stft\", \"morlet\" or \"multitaper\"."
            );
        }

        Refusal.IfSet(
            "epochs",
            request.Epochs!,
            "does not apply to a waveform, which needs events to align it",
            "every"
        );
        Refusal.IfSet("transform", settings, "does not apply to a waveform, which preprocess.bandpass filters", "band");
        string[] unused = ["resolution", "window", "fwhm", "tapers", "output", "flatten"];
        Refusal.IfSet("transform", settings, "does not apply to the method waveform", unused);

        // Samples beyond two for each cycle of the highest frequency add time and noise, and nothing to learn from.
        var needed = Math.Max(LeastRate, 2 * request.Preprocess.Bandpass?.To ?? rate);
        var step = Math.Round(settings.Step * rate ?? Math.Max(1, Math.Floor(rate / needed)));
        if (step < 1 || step > (request.Epochs!.Window is var (from, to) ? (to - from) * rate : int.MaxValue / 4))
        {
            throw Refusal.Of(
                $"transform.step = {settings.Step} is not between a sample, at {rate} Hz, and a trial",
                "Give it in seconds."
            );
        }

        return new PowerSpec(
            TransformMethod.Waveform,
            rate,
            Frequencies: [0],
            Span: (int)step,
            Step: (int)step,
            Fwhm: 0,
            Tapers: 0,
            TransformOutput.Power,
            Flatten: default
        );
    }

    public static void Fill(ReadOnlySpan<double> signal, int step, Strided<double> frames)
    {
        for (var frame = 0; frame < frames.Rows; frame++)
        {
            frames.Row(frame)[0] = TensorPrimitives.Sum(signal.Slice(frame * step, step)) / step;
        }
    }
}
