using System.Runtime.InteropServices;
using Polyad.Formats.Binary;
using Polyad.Formats.Detection;
using Polyad.Formats.NumPy;
using Polyad.Formats.Nwb;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Formats.Variables;
using Polyad.Numerics;

namespace Polyad.Formats.Arrays;

/// <summary>A numeric array in a file of any supported format. Opening reads only its header.</summary>
internal sealed class ArrayFile : ArrayData, IDisposable
{
    private readonly FileSet files;
    private readonly ArrayData data;

    private ArrayFile(FileSet files, ArrayData data, ArrayNotes notes)
        : base(data.Path, [.. data.Shape.Select(size => (long)size)])
    {
        this.files = files;
        this.data = data;
        Notes = notes;
    }

    public ArrayNotes Notes { get; }

    /// <summary>Whether its values are not as stored, but converted to their unit.</summary>
    public bool IsConverted => data is NwbData;

    /// <param name="variable">Which array, where the format holds several; null takes the only one.</param>
    public static ArrayFile Open(IFileSource source, string path, string? variable = null) =>
        FileSet.Read(source, files =>
        {
            var bytes = files.OpenBytes(path);
            var format = FormatDetector.Detect(bytes);
            FileFormats.RefuseVariable(format, path, variable);
            (ArrayData Data, ArrayNotes Notes) found = format switch
            {
                FileFormat.Npy => (NpyReader.Open(bytes), new ArrayNotes([])),
                FileFormat.Table => (ReadTable(files, path), new ArrayNotes([])),
                _ => VariableFile.FindArray(VariableFile.Open(files, bytes, format), path, variable),
            };
            return found.Data.Length > 0
                ? new ArrayFile(files, found.Data, found.Notes)
                : throw FileErrors.Refused(path, $"the array is empty. Save it again with its values.");
        });

    /// <inheritdoc cref="VariableFile.Listing"/>
    public static List<(string Name, int[] Shape)> List(IFileSource source, string path)
    {
        using var files = new FileSet(source);
        var bytes = files.OpenBytes(path);
        var format = FormatDetector.Detect(bytes);
        return format.HasVariables() ? VariableFile.Listing(VariableFile.Open(files, bytes, format)) : [];
    }

    public override void Read(int[] start, int[] count, Span<double> destination) =>
        data.Read(start, count, destination);

    public void Dispose() => files.Dispose();

    private static RawArray ReadTable(FileSet files, string path)
    {
        var table = TextTable.Read(files, path);
        var columns = table.Numbers(table.DataColumns(), allowMissing: true);
        var bytes = new MemoryBytes(path, MemoryMarshal.AsBytes<double>(Matrix.FromColumns(columns).Values).ToArray());
        return new RawArray(bytes, 0, SampleType.Float64, [table.RowCount, columns.Length]);
    }
}
