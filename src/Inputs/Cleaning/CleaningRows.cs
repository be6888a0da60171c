using Polyad.Numerics;
using Polyad.Signals.Cleaning;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;
using Polyad.Studies;

namespace Polyad.Inputs.Cleaning;

/// <summary>
/// The rows of a subject's working copies: the judged channels, then other reference channels, which are rid of
/// artefacts too, then the EOG and ECG, which are only looked at.
/// </summary>
internal sealed class CleaningRows
{
    private const int ShortestWindow = 20;
    private const int FewestForAnAverage = 3;
    private const int FewestForASpline = 4;

    public CleaningRows(CleanSubject task, IReadOnlyList<CleaningRun> runs)
    {
        Judged = task.Channels;
        Crop = task.Crop;
        Channel[] offered = [.. runs.SelectMany(run => run.Channels)];
        var references = offered.Where(channel =>
            channel.Kind is ChannelKind.Brain or ChannelKind.Other
            && task.References.Any(name => Channel.Key(name) == Key(channel))
        );
        Mended = [.. Judged.UnionBy(references, Key)];
        var sensors = offered.Where(channel =>
            task.Kinds.Length > 0 && channel.Kind is ChannelKind.Eog or ChannelKind.Ecg
        );
        All = [.. Mended.UnionBy(sensors, Key)];
        Cap = task.IsIntracranial ? Cap.Nowhere(Judged.Length) : Cap.Of(Judged);

        // Trials may be shorter than a second.
        var longest = runs.Min(run => run.LongestSeconds);
        WindowLength = (int)Math.Clamp(longest * WorkingCopy.Rate, ShortestWindow, WorkingCopy.Rate);
    }

    public Channel[] Judged { get; }

    public Channel[] Mended { get; }

    public Channel[] All { get; }

    public Cap Cap { get; }

    public int WindowLength { get; }

    public Interval? Crop { get; }

    /// <summary>For each row, the recording's channel, or -1.</summary>
    public int[] In(Recording recording)
    {
        string[] keys = [.. recording.Channels.Select(Key)];
        return [.. All.Select(channel => Array.IndexOf(keys, Key(channel)))];
    }

    /// <summary>
    /// Some rows x all rows: the weights that give them against their own average, if they are enough.
    /// </summary>
    public Matrix AgainstAverage(int[] rows) =>
        Matrix.Create(rows.Length, All.Length, (place, row) =>
            (rows[place] == row ? 1 : 0)
            - (rows.Length >= FewestForAnAverage && rows.Contains(row) ? 1.0 / rows.Length : 0)
        );

    /// <summary>The bad channels of a run that its good ones can stand in for.</summary>
    public int[] Interpolable(Fault?[] faults) =>
        PlacedGood(faults).Length < FewestForASpline
            ? []
            :
            [
                .. Enumerable
                    .Range(0, faults.Length)
                    .Where(row => faults[row] is not null && Cap.Directions[row] is not null),
            ];

    /// <summary>
    /// Rows x rows: the removal of components, then the interpolation of some channels from the good ones.
    /// </summary>
    /// <param name="removal">Null if there is none.</param>
    public Matrix Mending(Matrix? removal, Fault?[] faults, int[] interpolated)
    {
        var weights = Matrix.Create(All.Length, All.Length, (row, column) =>
        {
            var fault = faults.ElementAtOrDefault(row);
            if (removal is not null && fault is null && row < Mended.Length)
            {
                return removal[row, column];
            }

            return row == column && fault != Fault.Missing ? 1 : 0;
        });
        if (interpolated.Length == 0)
        {
            return weights;
        }

        var good = PlacedGood(faults);
        var filled = new SphericalSpline(good.Select(Direction))
            .Interpolation([.. interpolated.Select(Direction)])
            .Times(weights.SelectRows(good));
        foreach (var (place, row) in interpolated.Index())
        {
            filled.Row(place).CopyTo(weights.Row(row));
        }

        return weights;
    }

    private static string Key(Channel channel) => Channel.Key(channel.Name);

    private Position Direction(int row) => Cap.Directions[row]!.Value;

    private int[] PlacedGood(Fault?[] faults) =>
        [.. BadChannels.Good(faults).Where(row => Cap.Directions[row] is not null)];
}
