namespace Polyad.Numerics.Decoding;

/// <summary>Inner products of scaled trials, less the mean of the training trials.</summary>
/// <param name="Cross">All trials x training trials.</param>
/// <param name="Within">The training trials' rows of that.</param>
internal sealed record TrainingGram(Matrix Cross, Matrix Within)
{
    /// <summary>Moving the origin may cancel this much of the squares, and so four bits of their precision.</summary>
    private const double MostCancellation = 16;

    /// <summary>By a pass of its own, in which no other trial touches the training trials' products.</summary>
    public static async Task<TrainingGram> OfAsync(TrialTensor trials, int[] train, Scaling? scaling)
    {
        var cross = (await trials.GramAsync(train, scaling)).SelectColumns(train);
        return new(cross, cross.SelectRows(train));
    }

    /// <summary>
    /// From all trials' products about any origin, which cancels. Null if that lies too far from the training trials,
    /// as when a huge artefact among the others has drawn it away.
    /// </summary>
    public static TrainingGram? Recentred(Matrix gram, int[] train)
    {
        var cross = new Matrix(gram.Rows, train.Length);
        var withMean = new double[gram.Rows];
        for (var trial = 0; trial < gram.Rows; trial++)
        {
            var source = gram.Row(trial);
            var row = cross.Row(trial);
            for (var place = 0; place < train.Length; place++)
            {
                row[place] = source[train[place]];
                withMean[trial] += row[place] / train.Length;
            }
        }

        var ofMean = train.Average(trial => withMean[trial]);
        for (var trial = 0; trial < gram.Rows; trial++)
        {
            var row = cross.Row(trial);
            for (var place = 0; place < train.Length; place++)
            {
                row[place] += ofMean - withMean[trial] - withMean[train[place]];
            }
        }

        var squares = train.Average(trial => gram[trial, trial]);
        return MostCancellation * (squares - ofMean) > squares ? new(cross, cross.SelectRows(train)) : null;
    }
}
