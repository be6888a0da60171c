using Polyad.Analyses.Cohort.Fitting;
using Polyad.Numerics;
using Polyad.Signals.TimeFrequency;

namespace Polyad.Analyses.Cohort.Clusters;

/// <summary>
/// What a cluster's components do: those that follow the stimulus, or all of them when there is no stimulus.
/// </summary>
/// <param name="Spectrogram">
/// Frequency x time: spectrum times time course, summed over the components and averaged over their subjects, each
/// relative to the root mean square of its tensor. It covers the frames that all subjects have, averaged in groups if
/// there are many.
/// </param>
/// <param name="BandCounts">
/// The components of all subjects by the band of their peak; none when the frequencies are unknown.
/// </param>
internal sealed record ClusterActivity(Matrix Spectrogram, int[] BandCounts)
{
    private const int MostColumns = 600;

    public static ClusterActivity Of(
        MapCluster cluster,
        CohortModel model,
        RunFindings findings,
        double[] norms,
        double[]? frequencies
    )
    {
        (int Subject, int Component)[] members =
        [
            .. Enumerable
                .Range(0, norms.Length)
                .SelectMany(subject => cluster.Components.Select(component => (subject, component)))
                .Where(member =>
                    norms[member.subject] > 0
                    && (findings.Stimulus is null || findings.Follows(member.subject, member.component))
                ),
        ];
        var frames = model.Subjects.Min(subject => subject.Time.Rows);
        var bins = model.Subjects[0].Frequency.Rows;
        var spectra = new Matrix(members.Length, bins);
        var courses = new Matrix(members.Length, Columns(new double[frames]).Length);
        var counts = new int[frequencies is null ? 0 : Bands.Names.Count];
        var subjects = members.DistinctBy(member => member.Subject).Count();
        foreach (var (row, (subject, component)) in members.Index())
        {
            var spectrum = model.Subjects[subject].Frequency.Column(component);
            var time = model.Subjects[subject].Time;
            var weight = Math.Sqrt((double)bins * time.Rows) / norms[subject] / subjects;
            spectrum.CopyTo(spectra.Row(row));
            Columns([.. time.Column(component).Take(frames).Select(value => value * weight)]).CopyTo(courses.Row(row));
            if (frequencies is not null)
            {
                counts[Bands.IndexOf(Bands.Peak(spectrum, frequencies))]++;
            }
        }

        return new ClusterActivity(spectra.TransposeTimes(courses), counts);
    }

    /// <summary>Values for each frame, averaged into the spectrogram's columns.</summary>
    public static double[] Columns(double[] frames) =>
        frames.Length <= MostColumns
            ? frames
            : [.. frames.Chunk((frames.Length + MostColumns - 1) / MostColumns).Select(group => group.Average())];

    public ClusterActivity Plus(ClusterActivity other) =>
        new(
            Matrix.Sum([Spectrogram, other.Spectrogram]),
            [.. BandCounts.Zip(other.BandCounts, (left, right) => left + right)]
        );
}
