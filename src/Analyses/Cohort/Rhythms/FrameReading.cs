using System.Numerics.Tensors;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Rhythms;

namespace Polyad.Analyses.Cohort.Rhythms;

/// <summary>How a tensor's frames and a model's factors stand to power, so that both can be taken to it.</summary>
/// <param name="BlurredOver">The frequencies, if the fit saw them blurred.</param>
internal sealed record FrameReading(bool DataAreMagnitudes, bool FactorsAreMagnitudes, double[]? BlurredOver)
{
    private const int FramesAtOnce = 256;

    /// <summary>Frames and factors are taken as they are.</summary>
    public static FrameReading Plain { get; } = new(false, false, null);

    public static FrameReading Of(CohortStudy study, CohortData data)
    {
        var areMagnitudes = study.Transform.Output == TransformOutput.Magnitude;
        return study.FindsRhythms ? new(false, true, data.Frequencies) : new(areMagnitudes, areMagnitudes, null);
    }

    public static long WorkingBytes(int[] shape, int components) =>
        sizeof(double) * (((long)FramesAtOnce + components) * shape[1] * shape[2] + 4L * shape[0] * components);

    public Matrix AsPower(Matrix factor) => FactorsAreMagnitudes ? Squared(factor.Copy()) : factor;

    public CpProjection Projection(Matrix maps, Matrix spectra) =>
        new(AsPower(maps), AsPower(spectra), BlurredOver is null ? null : FrequencyBlur.Of(BlurredOver));

    /// <summary>The power of a few frames at a time, each frame x (channel, frequency).</summary>
    public IEnumerable<Matrix> Pieces(DenseTensor tensor)
    {
        var entries = tensor.Length / tensor.Shape[0];
        for (var first = 0; first < tensor.Shape[0]; first += FramesAtOnce)
        {
            var piece = new Matrix(Math.Min(FramesAtOnce, tensor.Shape[0] - first), entries);
            tensor.CopyTo(first * entries, piece.Values);
            yield return DataAreMagnitudes ? Squared(piece) : piece;
        }
    }

    private static Matrix Squared(Matrix values)
    {
        TensorPrimitives.Multiply(values.Values, values.Values, values.Values);
        return values;
    }
}
