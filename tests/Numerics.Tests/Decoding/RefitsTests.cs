using Polyad.Numerics.Blocks;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Decoding;

/// <summary>Work that is shared, or skipped, must leave every result as it is alone.</summary>
public sealed class RefitsTests
{
    private const int Trials = 24;

    public static TheoryData<string, bool> Methods =>
        [
            .. from method in Enum.GetNames<DecodeMethod>()
            from standardize in Enumerable.Range(0, 2)
            select (method, standardize == 1),
        ];

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task EachDecoderIsTheOneThatIsFittedAlone(string method, bool standardize)
    {
        var options = new DecoderOptions(Enum.Parse<DecodeMethod>(method), 2) { Standardize = standardize };
        await AssertSameAsync(new TestTrials(Trials, 2, 1), options);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AHugeArtefactAmongTheTestedTrialsDoesNotReachTheTraining(bool standardize)
    {
        var data = new TestTrials(Trials, 2, 1);
        data.Values[0, 7] = 1e7;
        var options = new DecoderOptions(DecodeMethod.Lda, 1) { Standardize = standardize };
        var alone = await Decoder.FitAsync(data.Tensor(), data.Training, options);
        List<Decoder> shared = [];
        await new Refits(data.Tensor(), options).FitAsync([data.Training], (_, decoder) => shared.Add(decoder));
        Assert.Equal(alone.Decide(1), Assert.Single(shared).Decide(1));
    }

    [Theory]
    [InlineData("Svm", false)]
    [InlineData("Svm", true)]
    [InlineData("Pca", true)]
    public async Task AllTheFlatDecodersTakeOnePass(string method, bool standardize)
    {
        var data = new TestTrials(Trials, 2, 1);
        var blocks = new CountedBlocks(data.Tensor().Blocks);
        var options = new DecoderOptions(Enum.Parse<DecodeMethod>(method), 1) { Standardize = standardize };
        await new Refits(new TrialTensor(blocks), options).FitAsync(Trainings(data), (_, _) => { });
        Assert.Single(blocks.Steps, step => step is not MeasureTrials);
    }

    [Fact]
    public async Task SparseFiltersGiveThePlainInnerProducts()
    {
        int[] shape = [3, 5, 7, 130];
        var random = new SeededRandom(1);
        var values = Draw((int)shape.EntryCount());
        var trials = new TrialTensor(new LocalBlocks(DenseTensor.FromValues(values, shape)));
        var scaling = new Scaling(new Matrix(3, 7, Draw(21)), new Matrix(3, 7, Draw(21)));
        TrialFilter[] filters =
        [
            new([
                [1, 0, -2],
                [0, 0, 0, 0.5, 0, 0, 0],
                Draw(130),
            ]),
            new([
                [0, 0, 1],
                [1, 0, 0, 0, 0, 0, -1],
                Draw(130),
            ]),
            new([Draw(3), Draw(7), Draw(130)]),
            new([Draw(3), new double[7], Draw(130)]),
        ];
        var scores = (await trials.ScoresAsync([new(filters, scaling)]))[0];
        foreach (var (filter, found) in filters.Zip(scores))
        {
            var plain = new double[5];
            for (var entry = 0; entry < values.Length; entry++)
            {
                int[] at = [.. shape.Select((length, axis) => entry / shape.StrideOf(axis) % length)];
                var scaled = (values[entry] - scaling.Mean[at[0], at[2]]) * scaling.Gain[at[0], at[2]];
                plain[at[1]] +=
                    scaled * filter.Factors![0][at[0]] * filter.Factors[1][at[2]] * filter.Factors[2][at[3]];
            }

            Assert.Equal(plain, found, (left, right) => Math.Abs(left - right) < 1e-4);
            Assert.Equal(found, (await trials.ScoresAsync([new([filter], scaling)]))[0][0]);
        }

        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextNormal())];
    }

    /// <summary>Three shuffles of the labels, on each of three sets of training trials.</summary>
    private static Training[] Trainings(TestTrials data)
    {
        var shuffles = LabelShuffles.OfTrials(data.Labels, new int[Trials]);
        return
        [
            .. from shuffle in Enumerable.Range(0, 3)
            from test in Enumerable.Range(0, 15).Chunk(5)
            select Training.Except(test, shuffles.Draw(new SeededRandom(shuffle)), data.Classes),
        ];
    }

    private static async Task AssertSameAsync(TestTrials data, DecoderOptions options)
    {
        var trainings = Trainings(data);
        var shared = new Decoder[trainings.Length];
        await new Refits(data.Tensor(), options).FitAsync(trainings, (index, decoder) => shared[index] = decoder);
        foreach (var (training, decoder) in trainings.Zip(shared))
        {
            var alone = await Decoder.FitAsync(data.Tensor(), training, options);
            Assert.Equal(Odds(alone), Odds(decoder), (left, right) => Math.Abs(left - right) < 1e-3);
        }

        static IEnumerable<double> Odds(Decoder decoder) =>
            Enumerable.Range(0, Trials).Select(trial => LinearClassifier.LogOdds(decoder.Decide(trial), 0));
    }

    private sealed class CountedBlocks(IBlockSet inner) : IBlockSet
    {
        public List<IBlockStep> Steps { get; } = [];

        public IReadOnlyList<BlockShape> Shapes => inner.Shapes;

        public bool CheckpointDue => false;

        public Task<TResult[]> MapAsync<TResult>(Func<int, IBlockStep<TResult>> step)
            where TResult : class
        {
            Steps.Add(step(0));
            return inner.MapAsync(step);
        }

        public Task CheckpointAsync<TState>(TState state)
            where TState : class => inner.CheckpointAsync(state);

        public Task<TState?> RestoreAsync<TState>()
            where TState : class => inner.RestoreAsync<TState>();
    }
}
