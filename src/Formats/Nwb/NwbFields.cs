using Polyad.Formats.Hdf5;
using Polyad.Formats.Variables;
using static System.FormattableString;

namespace Polyad.Formats.Nwb;

/// <summary>Reads the datasets and attributes of Neurodata Without Borders, by the names of its schema.</summary>
internal static class NwbFields
{
    public static string TypeOf(Variable item) => item.Attribute("neurodata_type");

    /// <summary>Empty if there is no such attribute.</summary>
    public static string Attribute(this Variable item, string name) =>
        item.Attributes()[name].Items.FirstOrDefault()?.Text ?? "";

    /// <summary>Null if there is no such attribute, or it is no finite number.</summary>
    public static double? NumberAttribute(this Variable item, string name) =>
        item.Attributes()[name].Number is { } number && double.IsFinite(number) ? number : null;

    /// <summary>
    /// Follows a path from the root, and a soft link at its end: series often share their time stamps.
    /// </summary>
    public static Variable Find(this Variable root, string path)
    {
        var found = Walk(root, path);
        for (var hops = 0; found is HdfLink link && hops < Limits.Nesting; hops++)
        {
            found = Walk(root, link.Target);
        }

        return found;
    }

    /// <summary>A column of a table; empty unless it is one number for each row.</summary>
    public static double[] Numbers(this Variable column)
    {
        if (column is not NumericVariable { Data: { Shape: [> 0] } data })
        {
            return [];
        }

        Limits.Check(data.Path, data.Length, Limits.Events, "rows in a table");
        return data.ReadAll();
    }

    /// <summary>A column of texts or numbers; empty if it is neither.</summary>
    public static string[] Texts(this Variable column) =>
        column is ListVariable list
            ? [.. list.Items.Select(item => item.Text)]
            : [.. column.Numbers().Select(number => double.IsNaN(number) ? "" : Invariant($"{number}"))];

    private static Variable Walk(Variable root, string path) =>
        path.Split('/', StringSplitOptions.RemoveEmptyEntries).Aggregate(root, (group, name) => group[name]);
}
