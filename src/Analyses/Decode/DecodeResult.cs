using Polyad.Analyses.Results;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <summary>All that a decoding study found.</summary>
internal sealed record DecodeResult(DecodeStudy Study, MeanScores Means, DecodedSubject[] Subjects)
{
    /// <summary>Those that get a finding and a section of their own.</summary>
    public const int MostSubjectsShown = 8;

    public SubjectValidation[] Validations => [.. Subjects.Select(decoded => decoded.Validation)];

    /// <summary>Fits each subject's decoder to all of its trials.</summary>
    public static async Task<DecodeResult> CompleteAsync(
        Job job,
        DecodeStudy study,
        MeanScores means,
        SubjectValidation[] validations
    )
    {
        var fits = await Task.WhenAll(validations.Select(validation => validation.FitAllAsync(job)));
        var names = new SafeNames();
        List<DecodedSubject> subjects = [];
        foreach (var (validation, fit) in validations.Zip(fits))
        {
            var features = job.Store.Get(fit.Decoder).Features with { Filters = [] };
            subjects.Add(
                new DecodedSubject(validation, features, job.Store.Get(fit.Views))
                {
                    Decoder = fit.Decoder,
                    ModelPath = $"models/{names.Of(validation.Subject.Name)}.json",
                }
            );
        }

        return new DecodeResult(study, means, [.. subjects]);
    }
}
