using System.Numerics.Tensors;
using Polyad.Analyses.Cohort.Fitting;

namespace Polyad.Analyses.Cohort.Outcomes;

/// <summary>A component that all subjects have, and what is known of it.</summary>
internal sealed record SharedComponent
{
    /// <summary>Its column in the factor files.</summary>
    public required int Number { get; init; }

    /// <summary>
    /// Where only the spectrum is shared, the subjects' weighted mean; and the same for the spectrum.
    /// </summary>
    public required double[] Map { get; init; }

    public required double[] Spectrum { get; init; }

    /// <summary>Each subject's part in it, adding up to 1.</summary>
    public required double[] Portions { get; init; }

    public required double MeanShare { get; init; }

    public required string PeakChannel { get; init; }

    public required double PeakFrequency { get; init; }

    public required string Region { get; init; }

    /// <summary>Empty where none is named.</summary>
    public required string Band { get; init; }

    /// <summary>The artefact that it looks like, if any.</summary>
    public required string? Artefact { get; init; }

    /// <summary>Its mean congruence with its matches in other runs.</summary>
    public double? Similarity { get; init; }

    /// <summary>Its congruence between halves of the cohort that were fitted apart.</summary>
    public double? Replication { get; init; }

    /// <summary>The subject who has the most of it.</summary>
    public int Largest => TensorPrimitives.IndexOfMax<double>(Portions);

    /// <summary>Whether that subject has most of it, and far more than the others.</summary>
    public bool IsLopsided => Portions[Largest] > 0.5 && SubjectFit.Dominates(Portions[Largest], Portions.Length);

    public static SharedComponent Of(int number, CohortModel model, Anatomy anatomy)
    {
        var map = model.Typical(number, own => own.Channel);
        var spectrum = model.Typical(number, own => own.Frequency);
        return new SharedComponent
        {
            Number = number,
            Map = map,
            Spectrum = spectrum,
            Portions = model.Portions(number),
            MeanShare = model.Subjects.Average(subject => subject.Shares[number]),
            PeakChannel = anatomy.PeakChannel(map),
            PeakFrequency = anatomy.PeakFrequency(spectrum),
            Region = anatomy.Region(map),
            Band = anatomy.Band(spectrum),
            Artefact = anatomy.Artefact(map, spectrum),
        };
    }
}
