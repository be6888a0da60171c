using MathNet.Numerics.Statistics;
using Polyad.Numerics;
using Polyad.Numerics.Ica;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Cleaning;

/// <summary>What ICA learns from in one run.</summary>
/// <param name="Good">The rows of the sample that can be trusted in this run.</param>
internal sealed record RunSample(Windows Sample, int[] Good);

/// <summary>One independent component, of unit variance.</summary>
/// <param name="Map">For each of the cap's channels, less the median; NaN where a channel was never good.</param>
/// <param name="Course">A few seconds around its largest value, at the working copy's rate.</param>
internal sealed record SourceView(ComponentTraits Traits, double[] Map, double[] Course);

/// <summary>
/// A subject's independent components, largest first. They are found in the recorded reference, from the channels that
/// are good in every run, so neither a new reference nor interpolation has yet lowered the rank.
/// </summary>
/// <param name="Filters">Sources x rows.</param>
/// <param name="Patterns">Rows x sources.</param>
internal sealed record Separation(Matrix Filters, Matrix Patterns, SourceView[] Sources, bool Converged)
{
    public const int FewestChannels = 8;
    public const double FewestSeconds = 30;

    /// <summary>k sources take some multiple of k² samples (Onton et al. 2006).</summary>
    private const int SamplesPerWeight = 20;
    private const int MostSources = 64;
    private const int CourseSamples = 5 * (int)WorkingCopy.Rate;

    /// <summary>The cap's channels that are good in every run.</summary>
    public static int[] Usable(RunSample[] runs, Cap cap) =>
        [.. Enumerable.Range(0, cap.Points.Length).Where(channel => runs.All(run => run.Good.Contains(channel)))];

    /// <param name="kinds">Of the samples' rows, which begin with the cap's channels.</param>
    public static Separation Of(RunSample[] runs, Cap cap, ChannelKind[] kinds)
    {
        var channels = Usable(runs, cap);
        var sample = Windows.Join([.. runs.Select(run => run.Sample)]);
        var most = Math.Min(MostSources, (int)Math.Sqrt((double)sample.Values.Columns / SamplesPerWeight));
        var unmixing = FastIca.Unmix(sample.Values.SelectRows(channels), most);
        var filters = Matrix.Create(unmixing.Rows.Rows, kinds.Length, (source, row) =>
            Array.IndexOf(channels, row) is >= 0 and var place ? unmixing.Rows[source, place] : 0
        );
        var patterns = Regress(runs, filters);

        double[][] maps = [.. Enumerable.Range(0, filters.Rows).Select(source => MapOf(patterns, source, runs, cap))];
        double[] powers = [.. channels.Select(channel => maps.Sum(map => map[channel] * map[channel]))];
        var typical = Math.Sqrt(powers.Median());
        var courses = sample.Times(filters);
        var spectra = courses.Spectra();
        int[] order =
        [
            .. Enumerable
                .Range(0, maps.Length)
                .OrderByDescending(source => Vectors.ObservedSquares<double>(maps[source])),
        ];
        return new Separation(
            filters.SelectRows(order),
            patterns.SelectColumns(order),
            [.. order.Select(View)],
            unmixing.Converged
        );

        SourceView View(int source)
        {
            var course = courses.Values.Row(source).ToArray();
            var traits = ComponentTraits.Of(maps[source], typical, cap, spectra[source], course) with
            {
                Eog = Likeness(course, ChannelKind.Eog),
                Ecg = Likeness(course, ChannelKind.Ecg),
            };
            var sign = Math.Sign(maps[source][traits.Peak]);
            return new SourceView(
                traits,
                [.. maps[source].Select(value => sign * value)],
                [.. AroundLargest(course).Select(value => sign * value)]
            );
        }

        double Likeness(double[] course, ChannelKind kind) =>
            Enumerable
                .Range(0, kinds.Length)
                .Where(row => kinds[row] == kind)
                .Select(row => Math.Abs(Vectors.Cosine(course, sample.Values.Row(row))))
                .DefaultIfEmpty(0)
                .Max();
    }

    /// <summary>Rows x rows: the weights that take these sources out of the signals.</summary>
    public Matrix Without(int[] sources)
    {
        var artefacts = Patterns.SelectColumns(sources).Times(Filters.SelectRows(sources));
        return Matrix.Create(artefacts.Rows, artefacts.Rows, (row, column) =>
            (row == column ? 1 : 0) - artefacts[row, column]
        );
    }

    /// <summary>
    /// Each row's least-squares weights on the sources, over the runs in which it is good. For the channels that were
    /// unmixed this inverts the filters, and it extends the maps to those that were not.
    /// </summary>
    private static Matrix Regress(RunSample[] runs, Matrix filters)
    {
        Matrix[] grams = [.. runs.Select(run => RowGram.Of(run.Sample.Values.View))];
        var patterns = new Matrix(filters.Columns, filters.Rows);
        foreach (var rows in Enumerable.Range(0, patterns.Rows).GroupBy(row => string.Join(' ', RunsWith(row))))
        {
            if (RunsWith(rows.First()) is [_, ..] good)
            {
                var cross = Matrix.Sum(good.Select(run => grams[run])).TimesTranspose(filters);
                var weights = cross.Times(PseudoInverse.OfGram(filters.Times(cross)));
                rows.ToList().ForEach(row => weights.Row(row).CopyTo(patterns.Row(row)));
            }
        }

        return patterns;

        int[] RunsWith(int row) => [.. Enumerable.Range(0, runs.Length).Where(run => runs[run].Good.Contains(row))];
    }

    private static double[] MapOf(Matrix patterns, int source, RunSample[] runs, Cap cap)
    {
        double[] map =
        [
            .. Enumerable
                .Range(0, cap.Points.Length)
                .Select(channel =>
                    runs.Any(run => run.Good.Contains(channel)) ? patterns[channel, source] : double.NaN
                ),
        ];
        var median = map.Where(double.IsFinite).Median();
        return [.. map.Select(value => value - median)];
    }

    private static double[] AroundLargest(double[] course)
    {
        var length = Math.Min(CourseSamples, course.Length);
        var largest = Array.IndexOf(course, course.MaxBy(Math.Abs));
        var first = Math.Clamp(largest - length / 2, 0, course.Length - length);
        return course[first..(first + length)];
    }
}
