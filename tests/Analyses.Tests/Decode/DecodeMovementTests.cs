namespace Polyad.Analyses.Tests.Decode;

public sealed class DecodeMovementTests
{
    private static readonly string Examples = Path.Combine(Prerequisite.Repository, "examples");

    [Fact]
    public async Task MovementIsToldFromRestWithDefaultTuning()
    {
        var run = await RunAsync();
        Assert.True(run.Summary.Number("accuracy") >= 0.80);
        Assert.Equal(Enumerable.Repeat<bool?>(true, 6), run.Verdicts());
    }

    [Fact]
    public async Task PcaPlsAndTheSvmPredictAsScikitLearnDoesOnTheSameFolds()
    {
        const string Script = """
            import csv, sys, numpy as np
            from sklearn.cross_decomposition import PLSRegression
            from sklearn.decomposition import PCA
            from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
            from sklearn.svm import SVC
            X = np.load(sys.argv[1] + '/pca/tensors/S001.npy').astype(float)
            for method in ['pca', 'pls', 'svm']:
                rows = sorted(csv.DictReader(open(f'{sys.argv[1]}/{method}/tables/predictions.csv')), key=lambda row: int(row['trial']))
                y, fold, ours = (np.array([row[key] for row in rows]) for key in ['label', 'fold', 'predicted'])
                for test in (fold == number for number in set(fold)):
                    Z = ((X - X[~test].mean((0, 3), keepdims=True)) / X[~test].std((0, 3), keepdims=True)).reshape(len(X), -1)
                    if method != 'svm':
                        Z = (PCA(3, svd_solver='arpack') if method == 'pca' else PLSRegression(3, scale=False)).fit(Z[~test], y[~test] == 'move').transform(Z)
                    classifier = SVC(kernel='linear', tol=1e-6) if method == 'svm' else LDA()
                    print((classifier.fit(Z[~test], y[~test]).predict(Z[test]) != ours[test]).sum(), end=' ')
            """;
        using var folder = new ScratchFolder();
        foreach (var method in new[] { "pca", "pls", "svm" })
        {
            (
                await RunAsync(
                    $"model.method={method}",
                    "input.files=../../shared/data/eegmmidb/S001/{subject}R{03,07,11}.edf",
                    "output.tensors=true",
                    "validation.folds=3"
                )
            ).SaveTo(folder[method]);
        }

        Assert.Equal(Enumerable.Repeat("0", 9), Prerequisite.Python(Script, folder.Root).Trim().Split(' '));
    }

    private static Task<StudyRun> RunAsync(params string[] overrides)
    {
        Prerequisite.SharedData("eegmmidb");
        return StudyRun.OfAsync(File.ReadAllText(Path.Combine(Examples, "decode-movement.toml")), Examples, overrides);
    }
}
