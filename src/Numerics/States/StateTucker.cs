using System.Numerics;
using System.Numerics.Tensors;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Threading;

namespace Polyad.Numerics.States;

/// <param name="Basis">Channel x rank.</param>
/// <param name="Energy">For every channel vector, its share of the tensor's squared norm.</param>
/// <param name="Cores">For each subject, time x the entries of <see cref="ChannelCore"/>.</param>
internal sealed record ChannelProjection(Matrix Basis, double[] Energy, Matrix[] Cores);

/// <param name="Edges">The map's entries above its diagonal.</param>
internal sealed record StateMap(double[] Edges, double[] TimeVector, double[] SubjectVector);

/// <summary>
/// The Tucker steps of Mahyari and Aviyente (2014) on G, channel x channel x time x subject. Each block is one subject
/// as time x edge and sends only small matrices, so G is never assembled.
/// </summary>
internal static class StateTucker
{
    private const int EntriesAtOnce = 1024;
    private const int PiecesInGroup = 8;

    /// <summary>
    /// Projects both channel modes on their leading HOSVD vectors, which are the same as G is symmetric in them.
    /// </summary>
    public static async Task<ChannelProjection> ProjectAsync(IBlockSet subjects, int channelRank)
    {
        var gram = Matrix.Sum(await subjects.MapAsync(new ChannelGram()));
        var basis = SymmetricEigen.Leading(gram, channelRank).Vectors;
        var values = SymmetricEigen.Values(gram);
        var total = values.Sum();
        return new(
            basis,
            [.. values.Select(value => total > 0 ? Math.Max(0, value / total) : 0)],
            await subjects.MapAsync(new ChannelCore(basis))
        );
    }

    /// <summary>
    /// A stretch of G contracted with its own k-th time vector and l-th subject vector, counted from 1.
    /// </summary>
    /// <param name="subjectGram">From <see cref="SubjectGram"/>, over the same stretch.</param>
    public static async Task<StateMap> MapAsync(
        IBlockSet subjects,
        int first,
        int count,
        Matrix subjectGram,
        int k,
        int l
    )
    {
        var time = SymmetricEigen
            .Leading(Matrix.Sum(await subjects.MapAsync(new TimeGram(first, count))), k)
            .Vectors.Column(k - 1);
        var subject = SymmetricEigen.Leading(subjectGram, l).Vectors.Column(l - 1);
        var edges = new double[subjects.Shapes[0].Shape[1]];
        foreach (var (weight, part) in subject.Zip(await subjects.MapAsync(new WeightedNetwork(first, time))))
        {
            TensorPrimitives.FusedMultiplyAdd(part, weight, edges, edges);
        }

        return new StateMap(edges, time, subject);
    }

    /// <summary>
    /// The subject mode's Gram matrix over a stretch, up to a factor of 2. It needs pairs of subjects, so it reads a
    /// small piece of each at a time.
    /// </summary>
    public static Matrix SubjectGram(IReadOnlyList<DenseTensor> subjects, int first, int count)
    {
        var start = first * subjects[0].Shape[1];
        var end = (first + count) * subjects[0].Shape[1];
        var gram = RowGram.Mirrored(
            subjects[0].Precision == Precision.Single
                ? StoredGram<float>(subjects, start, end)
                : StoredGram<double>(subjects, start, end)
        );
        return Matrix.Create(gram.Rows, gram.Rows, (a, b) => gram[a, b] * subjects[a].Scale * subjects[b].Scale);
    }

    /// <summary>The edges of largest magnitude, strongest first.</summary>
    public static int[] Strongest(double[] edges, int count) =>
        [.. Enumerable.Range(0, edges.Length).OrderByDescending(edge => Math.Abs(edges[edge])).Take(count)];

    private static Matrix StoredGram<T>(IReadOnlyList<DenseTensor> subjects, int from, int to)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const int Group = EntriesAtOnce * PiecesInGroup;
        Matrix[] terms =
        [
            .. Enumerable.Range(0, (to - from - 1) / Group + 1).Select(_ => new Matrix(subjects.Count, subjects.Count)),
        ];
        Parallelism.ForRanges(terms.Length, 1, (firstGroup, lastGroup) =>
        {
            var pieces = new AlignedBuffer<T>().Reserve(subjects.Count, EntriesAtOnce);
            var scratch = new AlignedBuffer<T>().Reserve(subjects.Count, subjects.Count);
            for (
                long start = from + firstGroup * Group;
                start < Math.Min(to, from + (long)lastGroup * Group);
                start += EntriesAtOnce
            )
            {
                var length = (int)Math.Min(EntriesAtOnce, to - start);
                for (var subject = 0; subject < subjects.Count; subject++)
                {
                    subjects[subject].Stored<T>().Span.Slice((int)start, length).CopyTo(pieces.Row(subject));
                }

                RowGram.Add(pieces.SliceColumns(0, length), scratch, 1, terms[(start - from) / Group]);
            }
        });
        return Matrix.Sum(terms);
    }
}
