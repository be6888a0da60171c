using System.Numerics.Tensors;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Spectra;
using Polyad.Signals.Cleaning;
using Polyad.Signals.Simulators;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Analyses.Cohort.Outcomes;

internal enum ComponentKind
{
    Rhythm,
    Background,
    Artefact,
}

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

    /// <summary>
    /// The test for a peak in the data where its spectrum is highest, corrected over components; null if there is none.
    /// </summary>
    public required SpectralPeak? Peak { get; init; }

    public bool HasPeak => Peak?.PValue <= Finding.Level;

    public ComponentKind Kind =>
        (Artefact, HasPeak) switch
        {
            (not null, _) => ComponentKind.Artefact,
            (_, true) => ComponentKind.Rhythm,
            _ => ComponentKind.Background,
        };

    /// <summary>Empty unless it is a rhythm: no band is named without a peak.</summary>
    public string Band => Kind == ComponentKind.Rhythm ? Bands.Names[Bands.IndexOf(PeakFrequency)] : "";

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

    /// <param name="logSpectra">Stretch x frequency, of all subjects; null where no peak can be tested.</param>
    public static SharedComponent Of(
        int number,
        CohortModel model,
        Anatomy anatomy,
        Matrix? logSpectra,
        double[] frequencies
    )
    {
        var map = model.Typical(number, own => own.Channel);
        var spectrum = model.Typical(number, own => own.Frequency);
        var peak = logSpectra is null
            ? null
            : SpectralPeak.Test(logSpectra, frequencies, anatomy.PeakFrequency(spectrum));
        peak = peak?.CorrectedFor(model.Shared.OnEither());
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
            Peak = peak,
            Artefact = anatomy.Artefact(map, spectrum, hasPeak: peak?.PValue <= Finding.Level),
        };
    }
}
