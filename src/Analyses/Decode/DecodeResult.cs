using Polyad.Analyses.Results;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <summary>All that a decoding study found.</summary>
/// <param name="Decoders">One for each subject, or a single one for the pooled group.</param>
internal sealed record DecodeResult(DecodeStudy Study, MeanScores Means, Evidence Evidence, DecodedSubject[] Decoders)
{
    /// <summary>Those that get a finding and a section of their own.</summary>
    public const int MostSubjectsShown = 8;

    public const int MostComponentsShown = 6;

    public SubjectScores[] People { get; } = [.. Decoders.SelectMany(SubjectScores.Of)];

    /// <summary>Null unless several subjects were each decoded alone.</summary>
    public GroupPattern? Pattern { get; } = Decoders.Length > 1 ? GroupPattern.Of(Decoders) : null;

    /// <summary>Null unless people were held out.</summary>
    public DecodedSubject? Group => Decoders[0].Subject.Members.Length > 0 ? Decoders[0] : null;

    /// <summary>Tests the validations, and fits each decoder to all of its trials.</summary>
    public static async Task<DecodeResult> CompleteAsync(
        Job job,
        DecodeStudy study,
        MeanScores means,
        SubjectValidation[] validations
    )
    {
        var evidence = Evidence.Of(validations);
        var names = new SafeNames();
        string[] paths = [.. validations.Select(validation => $"models/{names.Of(validation.Subject.Name)}.json")];
        return new DecodeResult(study, means, evidence, await Task.WhenAll(validations.Select(FitAsync)));

        async Task<DecodedSubject> FitAsync(SubjectValidation validation, int index)
        {
            var fit = await validation.FitAllAsync(job);
            var views = job.Store.Get(fit.Views);
            var shown = views.Take(index < MostSubjectsShown ? MostComponentsShown : 0);
            var responses = await Task.WhenAll(shown.Select(new BandResponses(job, study, validation.Subject).OfAsync));
            return new DecodedSubject(validation, job.Store.Get(fit.Decoder).Features with { Filters = [] }, views)
            {
                Decoder = fit.Decoder,
                ModelPath = paths[index],
                Verdict = evidence.Each[index],
                Responses = responses,
            };
        }
    }
}
