using Polyad.Formats.Sources;

namespace Polyad.Formats.Arrays;

/// <summary>A numeric array in a file of any supported format. Opening reads only its header.</summary>
internal sealed class ArrayFile : ArrayData, IDisposable
{
    private readonly FileSet files;
    private readonly ArrayData data;

    private ArrayFile(FileSet files, ArrayData data) : base(data.Path, [.. data.Shape.Select(size => (long)size)]) =>
        (this.files, this.data) = (files, data);

    /// <param name="variable">Which array, where the format holds several; null takes the only one.</param>
    public static ArrayFile Open(IFileSource source, string path, string? variable = null) => FileSet.Read(source, files =>
    {
        var data = variable is null
            ? NpyReader.Open(files.OpenBytes(path))
            : throw FileErrors.Refused(path, $"an .npy file holds one array and no variables. Remove the setting \"variable\".");
        return data.Length > 0 ? new ArrayFile(files, data) : throw FileErrors.Refused(path, $"the array is empty. Save it again with its values.");
    });

    public override void Read(int[] start, int[] count, Span<double> destination) => data.Read(start, count, destination);

    public void Dispose() => files.Dispose();
}
