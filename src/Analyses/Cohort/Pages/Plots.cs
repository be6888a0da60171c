using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Reports;

namespace Polyad.Analyses.Cohort.Pages;

/// <summary>The axes that a cohort's data have, and the figures that several sections draw.</summary>
internal sealed class Plots(CohortData data)
{
    public Axis Frequency => data.Frequencies is null ? new Axis("Frequency bin") : Axis.Frequency;

    public Axis Time { get; } = data.Subjects.All(subject => subject.Clock is not null) ? Axis.Time : new Axis("Frame");

    public ChannelMap Map(double[] map) => new("Map", data.Channels, map);

    public LinePlot Spectrum(double[] spectrum) =>
        new("Spectrum", Frequency, Axis.Loading with { Min = 0 }, new Series("", data.FrequencyAxis, spectrum));

    /// <summary>A cluster's map and back-projected spectrogram.</summary>
    public Figure[] Cluster(double[] map, ClusterActivity activity)
    {
        var times = ClusterActivity.Columns(data.Subjects.MinBy(subject => subject.Frames)!.TimeAxis());
        var spectrogram = new HeatMap(
            "Back-projected spectrogram",
            new Cells(Time, times),
            new Cells(Frequency, data.FrequencyAxis),
            new Axis("Power", "a.u."),
            activity.Spectrogram
        );
        return [new ChannelMap("Mean map", data.Channels, map), spectrogram with { Width = FigureWidth.TwoThirds }];
    }
}
