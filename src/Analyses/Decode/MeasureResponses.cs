using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Kernels;
using Polyad.Signals.Epochs;
using Polyad.Signals.TimeFrequency;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <param name="People">One electrode of each person, whose trials follow each other in the labels.</param>
[Recorded("decode/measure-responses")]
internal sealed record MeasureResponses(ElectrodeTrials[] People, int[] Labels, int Classes, ResponseBand Band)
    : WorkerTask<ClassResponses>
{
    /// <summary>The frames that each person's percent change refers to. Null takes the values as they are.</summary>
    public FrameSpan? Baseline { get; init; }

    /// <summary>In what form the blocks hold power.</summary>
    public TransformOutput Stored { get; init; }

    public override string Stage() => "Measuring the responses";

    public override long MemoryBytes() => (long)sizeof(double) * People.Max(person => person.Entries());

    public override ClassResponses Run(WorkContext context) =>
        ClassResponses.Of(Matrix.Stack([.. People.Select(person => Courses(person, context.Store))]), Labels, Classes);

    /// <summary>Trials x times. Each frequency is scaled by itself, or the lowest would outweigh the rest.</summary>
    private Matrix Courses(ElectrodeTrials person, IStore store)
    {
        var shape = person.Block.Shape;
        var values = new double[person.Entries()];
        person.CopyTo(values, store);
        var courses = new Matrix(shape[1], shape[3]);
        foreach (var frequency in Enumerable.Range(Band.First, Band.Count))
        {
            var power = Matrix.Create(shape[1], shape[3], (trial, time) =>
                Power(values[(trial * shape[2] + frequency) * shape[3] + time])
            );
            if (Baseline is var (first, count))
            {
                ClassResponses.ToPercentChange(power, first, count);
            }

            Vectors.AddScaled<double>(power.Values, 1.0 / Band.Count, courses.Values);
        }

        return courses;
    }

    private double Power(double stored) =>
        Stored switch
        {
            TransformOutput.Log => double.Exp10(stored),
            TransformOutput.Magnitude => stored * stored,
            _ => stored,
        };
}
