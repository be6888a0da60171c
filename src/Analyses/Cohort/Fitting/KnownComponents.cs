using MathNet.Numerics.Interpolation;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Numerics;
using Polyad.Numerics.Statistics;
using Polyad.Reports;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>The components of <c>[truth]</c>, at the study's channels and frequencies.</summary>
internal sealed record KnownComponents(string[] Names, Matrix Maps, Matrix Spectra)
{
    public static KnownComponents Read(TruthSettings truth, CohortData data, IFileSource files)
    {
        var maps = TextTable.Read(files, truth.Maps);
        var spectra = TextTable.Read(files, truth.Spectra);
        var channelColumn = maps.Require("channel");
        var frequencyColumn = spectra.Require("frequency");
        var known = maps.Texts(channelColumn).Select(Channel.Key).ToList();
        var grid = spectra.Numbers(frequencyColumn);
        int[] columns = [.. Enumerable.Range(0, maps.Columns.Count).Where(column => column != channelColumn)];
        int[] rows =
        [
            .. data.Channels.Select(channel =>
                known.IndexOf(Channel.Key(channel.Name)) is >= 0 and var row
                    ? row
                    : throw new InputException(
                        $"truth.maps: {truth.Maps} has no row for channel {channel.Name}. "
                            + "Add one, or leave the channel out with input.exclude."
                    )
            ),
        ];
        if (columns.Length == 0)
        {
            throw new InputException(
                $"truth.maps: {truth.Maps} has only its channel column. Add a column for each known component."
            );
        }

        var frequencies = data.FrequencyAxis;
        if (
            grid.Distinct().Count() < Math.Max(2, grid.Length)
            || grid.Min() > frequencies[0]
            || grid.Max() < frequencies[^1]
        )
        {
            throw new InputException(
                $"truth.spectra: {truth.Spectra} needs one row for each of several frequencies that span the "
                    + $"study's, {Words.Range(frequencies, hertz => Words.Number(hertz))} Hz."
            );
        }

        string[] names = [.. columns.Select(column => maps.Columns[column])];
        var curves = names.Select(name => LinearSpline.Interpolate(grid, spectra.Numbers(spectra.Require(name))));
        return new KnownComponents(
            names,
            Matrix.FromColumns([.. maps.Numbers(columns).Select(values => rows.Select(row => values[row]).ToArray())]),
            Matrix.FromColumns([.. curves.Select(curve => frequencies.Select(curve.Interpolate).ToArray())])
        );
    }

    /// <summary>Matches them one to one with the shared components, by map and spectrum.</summary>
    public Recovery Score(CohortModel model)
    {
        Matrix Typical(Func<SubjectModel, Matrix> axis) =>
            Matrix.FromColumns([
                .. Enumerable.Range(0, model.Shared.OnEither()).Select(component => model.Typical(component, axis)),
            ]);
        var scores =
            model.Shared.OnEither() == 0
                ? new Matrix(Names.Length, 0)
                : Congruence.OfComponents(
                    [Maps, Spectra],
                    [Typical(subject => subject.Channel), Typical(subject => subject.Frequency)]
                );
        Recovered[] parts =
        [
            .. Assignment
                .Best(scores)
                .Select(
                    (match, known) =>
                        match < 0 ? new Recovered(Names[known], 0) : new(Names[known], scores[known, match], match)
                ),
        ];
        return new Recovery(parts.Average(part => part.Congruence), parts);
    }
}
