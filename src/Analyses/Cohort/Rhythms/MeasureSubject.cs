using System.Numerics.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Rhythms;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Rhythms;

/// <summary>One subject's mean power over the frames of one condition.</summary>
/// <param name="Powers">For each shared component: over all frequencies, at the channel where its map peaks.</param>
/// <param name="Total">Of the data, over all frequencies, at the mean channel.</param>
/// <param name="Spectra">Component x frequency: the data's spectrum under each map.</param>
internal sealed record ConditionPower(int Frames, double[] Powers, double Total, Matrix Spectra);

/// <param name="LogSpectra">For each component, stretch x frequency: log10 of the data's power under its map.</param>
internal sealed record SubjectPower(ConditionPower[] Conditions, Matrix[] LogSpectra);

/// <summary>
/// Measures the shared components in one subject's frames, with no weights. They are measured in power, which adds up
/// where magnitudes do not, and without the subject's own components, which take part of a shared rhythm.
/// </summary>
/// <param name="Conditions">For each frame; -1 where it has none.</param>
[Recorded("cohort/measure-subject")]
internal sealed record MeasureSubject(
    TensorRef Tensor,
    Matrix Maps,
    Matrix Spectra,
    FrameReading Reading,
    int[] Conditions,
    int ConditionCount,
    FrameStretch[] Stretches
) : WorkerTask<Stored<SubjectPower>>
{
    public override string Stage() => "Measuring components";

    public override long MemoryBytes() => FrameReading.WorkingBytes(Tensor.Shape, Maps.Columns);

    public override Stored<SubjectPower> Run(WorkContext context)
    {
        var projection = Reading.Projection(Maps, Spectra);
        var maps = Reading.AsPower(Maps);
        var shapes = Reading.AsPower(Spectra);
        Sums[] conditions =
        [
            .. Enumerable.Range(0, ConditionCount).Select(_ => new Sums(Maps.Columns, Maps.Rows, Spectra.Rows)),
        ];
        Sums[] stretches = [.. Stretches.Select(_ => new Sums(Maps.Columns, Maps.Rows, Spectra.Rows))];
        int[] stretchOf = [.. Stretches.SelectMany((stretch, index) => Enumerable.Repeat(index, stretch.Count))];
        var frame = 0;
        foreach (var piece in Reading.Pieces(context.Store.GetTensor(Tensor)))
        {
            var (courses, _) = projection.Of(piece);
            for (var row = 0; row < piece.Rows; row++, frame++)
            {
                stretches[stretchOf[frame]].Add(piece.Row(row), courses.Row(row));
                conditions.ElementAtOrDefault(Conditions[frame])?.Add(piece.Row(row), courses.Row(row));
            }
        }

        double[] gains =
        [
            .. Enumerable
                .Range(0, Maps.Columns)
                .Select(component => maps.Column(component).Max() * shapes.Column(component).Sum()),
        ];

        // A stretch with no power has no logarithm, and says nothing of peaks.
        Matrix[] spectra =
        [
            .. stretches.Select(stretch => stretch.Under(maps)).Where(under => under.Values.All(power => power > 0)),
        ];
        var logSpectra = Enumerable
            .Range(0, Maps.Columns)
            .Select(component =>
                Matrix.Create(spectra.Length, Spectra.Rows, (stretch, bin) =>
                    Math.Log10(spectra[stretch][component, bin])
                )
            );
        return context.Store.Put(
            new SubjectPower([.. conditions.Select(sums => sums.Mean(maps, gains))], [.. logSpectra])
        );
    }

    private sealed class Sums(int components, int channels, int frequencies)
    {
        private readonly Matrix power = new(channels, frequencies);
        private readonly double[] courses = new double[components];
        private int frames;

        public void Add(ReadOnlySpan<double> frame, ReadOnlySpan<double> loadings)
        {
            TensorPrimitives.Add(power.Values, frame, power.Values);
            TensorPrimitives.Add(courses, loadings, courses);
            frames++;
        }

        public Matrix Under(Matrix maps) => maps.TransposeTimes(power);

        public ConditionPower Mean(Matrix maps, double[] gains) =>
            new(
                frames,
                [.. courses.Zip(gains, (sum, gain) => gain * sum / frames)],
                power.Values.Sum() / channels / frames,
                Under(maps)
            );
    }
}
