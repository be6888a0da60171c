using System.Numerics.Tensors;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.States;

/// <summary>
/// The subjects' small cores, each time x entries. They hold all that the choice of states depends on.
/// </summary>
internal sealed class SubjectCores
{
    private readonly Matrix rows;
    private readonly Lazy<Matrix> gram;
    private readonly Lazy<(Matrix Means, Matrix[] Fluctuations)> parts;

    public SubjectCores(IReadOnlyList<Matrix> cores)
    {
        Times = cores[0].Rows;
        Entries = cores[0].Columns;
        rows = new Matrix(cores.Count, cores[0].Values.Length);
        for (var subject = 0; subject < cores.Count; subject++)
        {
            cores[subject].Values.CopyTo(rows.Row(subject));
        }

        gram = new(() => RowGram.Of(rows.View));
        parts = new(Split);
    }

    public int Subjects => rows.Rows;

    public int Times { get; }

    public int Entries { get; }

    /// <summary>A copy of one subject's core.</summary>
    public Matrix Of(int subject) => new(Times, Entries, rows.Row(subject).ToArray());

    public Matrix WeightedSum(double[] weights) =>
        new(Times, Entries, new Matrix(1, Subjects, weights).Times(rows).Values);

    /// <summary>A copy of some of the times.</summary>
    public SubjectCores During(int first, int count)
    {
        return new([.. Enumerable.Range(0, Subjects).Select(Part)]);

        Matrix Part(int subject) =>
            new(count, Entries, rows.Row(subject).Slice(first * Entries, count * Entries).ToArray());
    }

    /// <summary>The squared norm that is left after projecting on the leading vectors of the subject mode.</summary>
    public double KeptSquares(int subjectRank) => SymmetricEigen.Leading(gram.Value, subjectRank).Values.Sum();

    /// <summary>
    /// Z: the cores projected on the leading vectors of the subject mode, as a unit row for each time.
    /// </summary>
    public Matrix Patterns(int subjectRank) => Patterns(subjectRank, [.. Enumerable.Range(0, Subjects)]);

    /// <summary>Z of as many subjects drawn with replacement.</summary>
    public Matrix ResampledPatterns(int subjectRank, SeededRandom random) =>
        Patterns(subjectRank, [.. Enumerable.Range(0, Subjects).Select(_ => random.Next(Subjects))]);

    /// <summary>Subjects that share no change: each is its mean over time plus its own fluctuation.</summary>
    public SubjectCores Surrogate(SeededRandom random) =>
        new([
            .. Enumerable
                .Range(0, Subjects)
                .Select(subject =>
                {
                    var core = new Matrix(Times, Entries);
                    for (var time = 0; time < Times; time++)
                    {
                        parts.Value.Means.Row(subject).CopyTo(core.Row(time));
                    }

                    AddFluctuation(subject, random, core);
                    return core;
                }),
        ]);

    /// <summary>
    /// Adds what changes in one subject and not in the group, turned about in time by a random offset, which keeps its
    /// autocorrelation.
    /// </summary>
    public void AddFluctuation(int subject, SeededRandom random, Matrix total)
    {
        var values = parts.Value.Fluctuations[subject].Values;
        var offset = random.Next(Times) * Entries;
        TensorPrimitives.Add(total.Values.AsSpan(offset..), values.AsSpan(..^offset), total.Values.AsSpan(offset..));
        TensorPrimitives.Add(total.Values.AsSpan(..offset), values.AsSpan(^offset..), total.Values.AsSpan(..offset));
    }

    /// <summary>
    /// Each subject's mean over time, and its departures from that less the group's. A lone subject has only its
    /// changes from sample to sample.
    /// </summary>
    private (Matrix Means, Matrix[] Fluctuations) Split()
    {
        Matrix[] departures = [.. Enumerable.Range(0, Subjects).Select(Of)];
        var averaging = Matrix.Create(1, Times, (_, _) => 1.0 / Times);
        var means = Matrix.FromRows([.. departures.Select(core => averaging.Times(core).Values)]);
        if (departures is [var lone])
        {
            return (
                means,
                [
                    Matrix.Create(Times, Entries, (time, entry) =>
                        (lone[time, entry] - lone[Math.Max(0, time - 1), entry]) / Math.Sqrt(2)
                    ),
                ]
            );
        }

        for (var index = 0; index < Subjects * Times; index++)
        {
            var row = departures[index / Times].Row(index % Times);
            TensorPrimitives.Subtract(row, means.Row(index / Times), row);
        }

        var total = Matrix.Sum(departures);
        foreach (var departure in departures)
        {
            TensorPrimitives.FusedMultiplyAdd(total.Values, -1.0 / Subjects, departure.Values, departure.Values);
            TensorPrimitives.Multiply(departure.Values, Math.Sqrt(Subjects / (Subjects - 1.0)), departure.Values);
        }

        return (means, departures);
    }

    private Matrix Patterns(int subjectRank, int[] drawn)
    {
        var drawnGram = Matrix.Create(drawn.Length, drawn.Length, (a, b) => gram.Value[drawn[a], drawn[b]]);
        var vectors = SymmetricEigen.Leading(drawnGram, subjectRank).Vectors;
        var weights = new Matrix(subjectRank, Subjects);
        for (var index = 0; index < drawn.Length; index++)
        {
            for (var k = 0; k < subjectRank; k++)
            {
                weights[k, drawn[index]] += vectors[index, k];
            }
        }

        var projected = weights.Times(rows);
        var patterns = new Matrix(Times, subjectRank * Entries);
        for (var time = 0; time < Times; time++)
        {
            for (var k = 0; k < subjectRank; k++)
            {
                projected.Row(k).Slice(time * Entries, Entries).CopyTo(patterns.Row(time)[(k * Entries)..]);
            }

            Vectors.Normalize(patterns.Row(time));
        }

        return patterns;
    }
}
