using Polyad.Formats.Sources;
using Polyad.Formats.Text;

namespace Polyad.Formats.Content;

/// <summary>Finds the files that go with a header, which people rename and copy between systems.</summary>
internal static class Companions
{
    /// <summary>With its closing slash, or empty.</summary>
    public static string FolderOf(string path) => path[..(path.LastIndexOf('/') + 1)];

    /// <summary>
    /// The file that the header names or else the one named like the header, in any letter case; null if there is
    /// neither. It is only ever looked for beside the header.
    /// </summary>
    public static string? Find(
        IFileSource files,
        string header,
        string named,
        string usualExtension,
        List<string> warnings
    )
    {
        var folder = FolderOf(header);
        var stem = Path.GetFileNameWithoutExtension(header);
        named = named[(named.LastIndexOfAny(['/', '\\']) + 1)..].Replace("$b", stem, StringComparison.Ordinal);
        string? Locate(string name)
        {
            if (name.Length == 0 || folder + name == header)
            {
                return null;
            }

            if (files.Exists(folder + name))
            {
                return folder + name;
            }

            return files
                .List(folder)
                .Where(entry => !entry.IsFolder && SameName(entry.Name, name))
                .Select(entry => folder + entry.Name)
                .Order(StringComparer.Ordinal)
                .FirstOrDefault();
        }

        // The name in the header is not quoted: before a file was renamed, it was often the patient's.
        var stated = Locate(named);
        var alike = Locate(stem + Path.GetExtension(named)) ?? Locate(stem + usualExtension);
        if (alike is not null && !SameName(stated ?? "", alike) && named.Length > 0)
        {
            warnings.Add(
                stated is null
                    ? $"the {usualExtension} file that it names is missing, "
                        + $"so {alike} was used; the files seem to have been renamed."
                    : $"it names {stated}, which was used, though {alike} lies beside it. "
                        + "If the files were renamed, correct the header."
            );
        }

        return stated ?? alike;
    }

    public static string Require(
        IFileSource files,
        string header,
        string named,
        string usualExtension,
        List<string> warnings
    ) =>
        Find(files, header, named, usualExtension, warnings)
        ?? throw FileErrors.Refused(
            header,
            $"the file with its samples is missing.",
            $"Put it beside this one, as {Path.GetFileNameWithoutExtension(header)}{usualExtension}."
        );

    private static bool SameName(string first, string second) =>
        Accents.Join(first).Equals(Accents.Join(second), StringComparison.OrdinalIgnoreCase);
}
