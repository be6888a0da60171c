using System.Globalization;
using Polyad.Formats.Binary;
using Polyad.Formats.Hdf5;
using Polyad.Formats.Matlab;
using Polyad.Formats.NumPy;
using Polyad.Formats.Nwb;
using Polyad.Formats.Sources;
using Polyad.Formats.Variables;

namespace Polyad.Formats.Arrays;

/// <summary>Opens a file of named variables, and finds the one that the user means.</summary>
internal static class VariableFile
{
    private const int MostSearched = 4096;

    public static StructVariable Open(FileSet files, ByteSource bytes, FileFormat format) =>
        format switch
        {
            FileFormat.Mat5 => Mat5Reader.Open(files, bytes),
            FileFormat.Mat73 or FileFormat.Hdf5 or FileFormat.Nwb => HdfVariables.Open(
                bytes,
                isMatlab: format == FileFormat.Mat73
            ),
            FileFormat.Npz => NpzReader.Open(files, bytes.Path),
            _ => throw FileErrors.Refused(
                bytes.Path,
                $"it holds a recording, not an array. Give an .npy, .npz, MAT or HDF5 file."
            ),
        };

    /// <summary>
    /// Follows a name such as "data", "EEG.data", "group/data" or, counting from 1 as MATLAB does, "trials{2}".
    /// </summary>
    public static Variable Find(Variable root, string name) => Trail(root, name)[^1];

    /// <summary>
    /// The named array or, without a name, the only one that has more than one value and is no note on another.
    /// </summary>
    public static (ArrayData Data, ArrayNotes Notes) FindArray(StructVariable root, string path, string? name)
    {
        var trail = name is null ? [Variable.Nothing] : Trail(root, name);
        var named = trail[^1];
        if (named is NumericVariable)
        {
            return (NwbData.InUnit(trail), new ArrayNotes(trail));
        }

        var arrays = Arrays(root, out var complete);
        var candidates =
            arrays.Count > 1 ? arrays.FindAll(array => !ArrayNotes.IsNote(array.Name.Split('/')[^1])) : arrays;
        if (name is null && complete && candidates is [var only])
        {
            trail = Trail(root, only.Name);
            return (trail[^1] is NumericVariable ? NwbData.InUnit(trail) : only.Data, new ArrayNotes(trail));
        }

        var cause = name switch
        {
            null when arrays.Count > 0 => "it holds several arrays",
            null when Listing(root).Count > 0 => "its arrays lie inside cells",
            null => "it holds no array of real numbers",
            _ when named == Variable.Nothing => $"it has no variable {FileErrors.Quote(name)}",
            _ => $"the variable {FileErrors.Quote(name)} is {Describe(named)}, not an array of real numbers",
        };
        string[] choices = [.. Listing(root).Select(array => $"{array.Name} ({string.Join(" x ", array.Shape)})")];
        throw choices.Length > 0
            ? FileErrors.Refused(path, $"{cause}. Set \"variable\" to one of: {FileErrors.List(choices)}.")
            : FileErrors.Refused(
                path,
                $"{cause}. Save the data as a full, real array. The variables are: {FileErrors.List(root.Fields)}."
            );
    }

    /// <summary>Every array of more than one value, those inside cells too, under the name that chooses it.</summary>
    public static List<(string Name, int[] Shape)> Listing(StructVariable root) =>
        [.. Arrays(root, out _, entersCells: true).Select(array => (array.Name, array.Data.Shape))];

    /// <summary>The root, and each variable on the way to the named one.</summary>
    private static List<Variable> Trail(Variable root, string name)
    {
        // HDF5 names may hold dots, so a slash takes precedence.
        char[] separators = name.Contains('/', StringComparison.Ordinal) ? ['/', '{', '}'] : ['.', '{', '}', '(', ')'];
        List<Variable> trail = [root];
        var parts = root.Fields.Contains(name) ? [name] : name.Split(separators, StringSplitOptions.RemoveEmptyEntries);
        foreach (var part in parts)
        {
            trail.Add(
                trail[^1] is ListVariable list
                && int.TryParse(part, CultureInfo.InvariantCulture, out var number)
                && number >= 1
                && number <= list.Count
                    ? list.At(number - 1)
                    : trail[^1][part]
            );
        }

        return trail;
    }

    private static string Describe(Variable variable) =>
        variable switch
        {
            OtherVariable other => other.Description,
            TextVariable => "text",
            ListVariable => "a list (name one member, as in x{1})",
            _ => "a structure",
        };

    /// <summary>Breadth first and bounded, as groups can contain themselves.</summary>
    private static List<(string Name, ArrayData Data)> Arrays(
        StructVariable root,
        out bool complete,
        bool entersCells = false
    )
    {
        var found = new List<(string, ArrayData)>();
        var pending = new Queue<(string, Variable, int)>([("", root, 0)]);
        var searched = 0;
        while (searched < MostSearched && pending.TryDequeue(out var next))
        {
            var (path, parent, depth) = next;
            var members = parent is StructVariable structure
                ? structure.Members.Select(member => (depth == 0 ? member.Name : $"{path}/{member.Name}", member.Value))
                : parent.Items.Select((item, index) => (FormattableString.Invariant($"{path}{{{index + 1}}}"), item));
            foreach (var (name, value) in members.Take(MostSearched - searched))
            {
                searched++;
                if (value is NumericVariable { Data.Length: > 1 } numeric)
                {
                    found.Add((name, numeric.Data));
                }
                else if ((value is StructVariable || (entersCells && value is ListVariable)) && depth < Limits.Nesting)
                {
                    pending.Enqueue((name, value, depth + 1));
                }
            }
        }

        complete = searched < MostSearched;
        return found;
    }
}
