namespace Polyad.Numerics.Decoding;

/// <summary>All that a method may learn from.</summary>
internal sealed record Lesson(
    TrialTensor Trials,
    Training Training,
    Scaling? Scaling,
    DecoderOptions Options,
    bool Whole
)
{
    /// <summary>For a flat method, if it is known already.</summary>
    public TrainingGram? Gram { get; init; }

    public TrialSum Sum(double[] coefficients) => new(Training.Trials, coefficients, Scaling);

    /// <summary>The covariance tensors Z = Σi (yi - ȳ) Xi.</summary>
    public TrialSum[] Covariances() => [.. Training.Contrasts().Select(Sum)];

    public async Task<Features> ScoreAsync(IEnumerable<TrialFilter> filters)
    {
        var bank = new FilterBank([.. filters], Scaling);
        return new Features((await Trials.ProjectAsync(bank))[0], bank.Filters);
    }

    /// <summary>One filter's scores for the training trials, less their mean.</summary>
    public double[] Centred(double[] scores)
    {
        var mean = Training.Trials.Average(trial => scores[trial]);
        return [.. Training.Trials.Select(trial => scores[trial] - mean)];
    }
}
