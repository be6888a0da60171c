using System.Text.Json;
using Polyad.Numerics.Decoding;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Decoding;

public sealed class DecoderTests
{
    public static TheoryData<string> Methods => [.. Enum.GetNames<DecodeMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task TestTrialsTeachNothing(string method)
    {
        var data = new TestTrials(40, 2, 0.8);
        var before = await Decoder.FitAsync(data.Tensor(), data.Training, Options(method), whole: true);
        Array.ForEach(data.Test, trial => data.Values.Row(trial).Fill(trial));
        var after = await Decoder.FitAsync(data.Tensor(), data.Training, Options(method), whole: true);
        Assert.All(data.Training.Trials, trial => Assert.Equal(before.Decide(trial), after.Decide(trial)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task ThreeClassesAreDecodedInAnyUnitWholeOrNot(string method)
    {
        var data = new TestTrials(60, 3, 2);
        var options = Options(method) with { Standardize = false };
        var plain = await Decoder.FitAsync(data.Tensor(), data.Training, options);
        Assert.True(
            Performance
                .Of([.. data.Test.Select(trial => data.Labels[trial])], [.. data.Test.Select(plain.Decide)])
                .Accuracy > 0.9
        );
        foreach (var exponent in new[] { -90, 90 })
        {
            var scaled = await Decoder.FitAsync(
                data.Tensor(Math.ScaleB(1, exponent)),
                data.Training,
                options,
                whole: true
            );
            Assert.All(data.Test, trial =>
                Assert.Equal(plain.Decide(trial), scaled.Decide(trial), (a, b) => Math.Abs(a - b) < 0.01)
            );
        }
    }

    [Fact]
    public async Task RhoPlsFindsThePlantedPatchAndTunesAlikeInParts()
    {
        var data = new TestTrials(80, 2, 0.6);
        var options = Options("RhoPls");
        var trials = data.Tensor();
        var together = await RhoPlsTuning.ChooseAsync(data.Training, options, round =>
            RhoPlsTuning.TryAsync(trials, round)
        );
        var apart = await RhoPlsTuning.ChooseAsync(data.Training, options, async round =>
            [
                .. (
                    await Task.WhenAll(
                        round.Candidates.Select(candidate =>
                            RhoPlsTuning.TryAsync(trials, round with { Candidates = [candidate] })
                        )
                    )
                ).Select(one => one[0]),
            ]
        );
        Assert.Equal(together, apart);

        var first = (await Decoder.FitAsync(trials, data.Training, options with { Grid = new([0.5], [0.4], [0], [3]) }))
            .Features
            .Components[0]
            .Vectors;
        Assert.Equal([0, -1, 0, 0, 0], first[0], (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([false, true, true, false], first[1].Select(value => value > 0));
        Assert.True(Vectors.Cosine(first[2], [.. first[2].Select((_, time) => time is > 4 and < 14 ? 1.0 : 0)]) > 0.9);
    }

    [Fact]
    public async Task TiesGoToTheWeakerPenalty()
    {
        var data = new TestTrials(40, 2, 20);
        var options = Options("RhoPls") with { Rank = 1 };
        var chosen = await RhoPlsTuning.ChooseAsync(data.Training, options, round =>
            RhoPlsTuning.TryAsync(data.Tensor(), round)
        );
        Assert.DoesNotContain(chosen[0], penalty => penalty.IsActive());
    }

    [Fact]
    public async Task BaselinesAndMetricsAgreeWithPython()
    {
        const string Script = """
            import json, sys, numpy as np
            from sklearn.cross_decomposition import PLSRegression
            from sklearn.decomposition import PCA, FastICA
            from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
            from sklearn.metrics import balanced_accuracy_score, roc_auc_score
            from sklearn.svm import SVC
            X, y = map(np.array, json.load(open(sys.argv[1])))
            X = X.reshape(len(y), -1); A, b, B = X[15:], y[15:], X[:15]
            odds = lambda S: -LDA().fit(S[15:], b).decision_function(S[:15])
            out = {'Pca': odds(PCA(3, svd_solver='full').fit(A).transform(X)),
                   'Pls': odds(PLSRegression(3, scale=False).fit(A, b).transform(X))}
            for name, cost in [('Svm', 1), ('Soft', 0.002)]:
                out[name] = -2 * SVC(kernel='linear', C=cost / A.var(0).mean(), tol=1e-8).fit(A, b).decision_function(B)
            out['Metrics'] = np.array([balanced_accuracy_score(y[:15], out['Pca'] < 0), roc_auc_score(y[:15], -out['Pca'])])

            # N-PLS and HOPLS as their papers give them, deflating a copy of the trials.
            def tucker(Z, rank):
                U = [np.linalg.svd(np.moveaxis(Z, n, 0).reshape(Z.shape[n], -1))[0][:, :rank] for n in range(3)]
                for n in [0, 1, 2] * 200:
                    M = np.einsum('abc,ai,bj,ck->ijk', Z, *[np.eye(Z.shape[m]) if m == n else U[m] for m in range(3)], optimize=path)
                    U[n] = np.linalg.svd(np.moveaxis(M, n, 0).reshape(Z.shape[n], -1))[0][:, :rank]
                P = np.kron(np.kron(U[0], U[1]), U[2])
                return P @ P.T
            path = ['einsum_path', (0, 1), (0, 2), (0, 1)]
            for name, rank in [('NPls', 1), ('Hopls', 2)]:
                E, f, T = X - A.mean(0), b - b.mean(), []
                for _ in range(2):
                    Z = f @ E[15:]; P = tucker(Z.reshape(5, 4, 19), rank); w = P @ Z / np.linalg.norm(P @ Z); t = E @ w; T.append(t)
                    E = E - np.outer(t, w if rank == 1 else P @ (t[15:] @ E[15:]) / (t[15:] @ t[15:]))
                    S = np.array(T if rank == 1 else [t]).T[15:]
                    f = f - S @ np.linalg.lstsq(S, f, rcond=None)[0]
                out[name] = odds(np.array(T).T)
            out['Lda'] = LDA().fit(A[:, :4], np.arange(46) % 3).predict_proba(B[:, :4])[:, 1]
            print(json.dumps({name: value.tolist() for name, value in out.items()}))
            """;
        using var folder = new ScratchFolder();
        var data = new TestTrials(61, 2, 0.8);
        var printed = Prerequisite.Python(
            Script,
            folder.Write("trials.json", JsonSerializer.Serialize(new object[] { data.Values.Values, data.Labels }))
        );
        var expected = JsonSerializer.Deserialize<Dictionary<string, double[]>>(printed)!;
        var exact = new DecoderOptions(DecodeMethod.Pca, 3)
        {
            Precision = Precision.Double,
            Solver = new() { Tolerance = 1e-14, MaxIterations = 2000 },
        };
        (string Name, DecoderOptions Options)[] cases =
        [
            ("Pca", exact),
            ("Pca", exact with { Method = DecodeMethod.Ica }),
            ("Pls", exact with { Method = DecodeMethod.Pls }),
            ("Svm", exact with { Method = DecodeMethod.Svm }),
            ("Soft", exact with { Method = DecodeMethod.Svm, Cost = 0.002 }),
            ("NPls", exact with { Method = DecodeMethod.NPls, Rank = 2 }),
            ("Hopls", exact with { Method = DecodeMethod.Hopls, Rank = 2 }),
        ];
        foreach (var (name, options) in cases)
        {
            double[][] values =
            [
                .. data.Test.Select(
                    (await Decoder.FitAsync(data.Tensor(1, Precision.Double), data.Training, options)).Decide
                ),
            ];
            var error = expected[name]
                .Zip(values, (odds, value) => Math.Abs(odds - LinearClassifier.LogOdds(value, 0)))
                .Max();
            Assert.True(error < 1e-3, $"{name} is off by {error}");
            if (options == exact)
            {
                var performance = Performance.Of(data.Labels[..15], values);
                Assert.Equal(expected["Metrics"], [performance.BalancedAccuracy, performance.Auc], (a, b) =>
                    Math.Abs(a - b) < 1e-12
                );
            }
        }

        var scores = data.Values.SelectColumns([0, 1, 2, 3]);
        var lda = LinearClassifier.Lda(
            scores,
            new Training(data.Training.Trials, [.. Enumerable.Range(0, 46).Select(trial => trial % 3)], 3)
        );
        Assert.All(data.Test, trial =>
            Assert.Equal(
                expected["Lda"][trial],
                1 / (1 + Math.Exp(-LinearClassifier.LogOdds(lda.Decide(scores.Row(trial)), 1))),
                1e-9
            )
        );
    }

    [Fact]
    public async Task IcaSeparatesIndependentSources()
    {
        var data = new TestTrials(200, 2, 0);
        var random = new SeededRandom(5);
        var sources = Matrix.Create(200, 2, (_, _) => random.NextDouble() - 0.5);
        sources
            .Times(Matrix.Create(2, TestTrials.Length, (_, _) => random.NextNormal() + 1))
            .Values.CopyTo(data.Values.Values, 0);
        var scores = (await Decoder.FitAsync(data.Tensor(), data.Training, new(DecodeMethod.Ica, 2))).Features.Scores;
        Assert.All(Congruence.Recovery([sources], [scores]), congruence => Assert.True(congruence > 0.98));
    }

    [Fact]
    public void SplitsAreStratifiedAndPermutationsRespectRuns()
    {
        int[] labels = [.. Enumerable.Range(0, 53).Select(trial => trial % 4 == 0 ? 1 : 0)];
        int[] runs = [.. labels.Select((_, trial) => trial / 20)];
        var folds = Splits.Stratified(labels, 5, new SeededRandom(1));
        Assert.Equal(Enumerable.Range(0, 53), folds.SelectMany(fold => fold).Order());
        Assert.All(folds, fold => Assert.True(fold.Length is 10 or 11 && fold.Sum(trial => labels[trial]) is 2 or 3));
        Assert.Equal(
            [0, 0, 0, 0, 1],
            Splits.Holdout(labels, 0.1, new SeededRandom(1)).Select(trial => labels[trial]).Order()
        );

        var permuted = LabelShuffles.OfTrials(labels, runs).Draw(new SeededRandom(1));
        Assert.NotEqual(labels, permuted);
        Assert.All(Splits.ByGroup(runs), run =>
            Assert.Equal(run.Sum(trial => labels[trial]), run.Sum(trial => permuted[trial]))
        );
        Assert.Equal(0.6, Performance.PValue(0.7, [0.5, 0.7, 0.8, 0.6]), 1e-12);
    }

    private static DecoderOptions Options(string method) =>
        new(Enum.Parse<DecodeMethod>(method), 2)
        {
            Standardize = true,
            Grid = new([0, 0.5], [0], [0], [0, 5]),
            InnerFolds = 3,
        };
}
