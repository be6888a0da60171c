using Polyad.Formats.Content;
using Polyad.Formats.Variables;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Nwb;

/// <summary>The file's table of electrodes, of which a series names a row for each of its channels.</summary>
internal sealed class NwbElectrodes
{
    private const string TablePath = "general/extracellular_ephys/electrodes";

    /// <summary>
    /// The schema has no column of names. These are what converters and labs add, and its own numbers.
    /// </summary>
    private static readonly string[] NameColumns = ["label", "channel_name", "name", "electrode_name", "channel", "id"];

    private static readonly string[] TypeColumns = ["channel_type", "type"];

    private readonly string[] names;
    private readonly string[] types;
    private readonly double[] bad;
    private readonly double[] good;
    private readonly double[] posterior;
    private readonly double[] inferior;
    private readonly double[] right;

    public NwbElectrodes(Variable root)
    {
        var table = root.Find(TablePath);
        names = First(NameColumns);
        types = First(TypeColumns);
        bad = table["bad"].Numbers();
        good = table["good"].Numbers();
        posterior = table["x"].Numbers();
        inferior = table["y"].Numbers();
        right = table["z"].Numbers();

        string[] First(string[] columns) =>
            columns
                .Select(column => table[column].Texts())
                .FirstOrDefault(texts => texts.Any(text => text.Length > 0), []);
    }

    /// <param name="row">Negative for a channel that names none.</param>
    public ChannelHeader Describe(int row, string unit)
    {
        var kind = ChannelRules.KindOfDefaultedType(types.ElementAtOrDefault(row) ?? "");
        var isBad = At(bad) > 0 || At(good) == 0;
        var position = new Position(At(right), -At(posterior), -At(inferior));
        return new ChannelHeader(names.ElementAtOrDefault(row) ?? "", unit, kind, isBad, position);

        double At(double[] column) => row >= 0 && row < column.Length ? column[row] : double.NaN;
    }
}
