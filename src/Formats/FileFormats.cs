namespace Polyad.Formats;

internal enum FileFormat
{
    Edf,
    BrainVision,
    Fif,
    Wav,
    Table,
    Npy,
    Npz,
    Mat5,
    Mat73,
    Hdf5,
    Nwb,
    Gdf,
    Xdf,
    NihonKohden,
    EgiRaw,
    Mff,
    Neuroscan,
}

/// <summary>What is known of a format without reading a file.</summary>
internal static class FileFormats
{
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    /// <summary>Whether it is named as one of the tables that BIDS defines.</summary>
    public static bool IsBidsTable(string path)
    {
        var name = Path.GetFileName(path);
        var hasEntities =
            name.StartsWith("sub-", StringComparison.Ordinal) || name.StartsWith("task-", StringComparison.Ordinal);
        return name == "participants.tsv"
            || (hasEntities && name.Split('_')[^1] is "events.tsv" or "channels.tsv" or "electrodes.tsv");
    }

    public static bool IsTable(string path) =>
        Extension(path) is ".csv" or ".tsv" or ".txt" or ".tab" or ".asc" or ".xyz" or ".xlsx" or ".xlsm";

    /// <summary>Whether the path names a recording that is a folder, as EGI's are.</summary>
    public static bool IsFolder(string path) => Extension(path.TrimEnd('/')) == ".mff";

    public static bool IsNwb(string path) => Extension(path) == ".nwb";

    public static bool HasVariables(this FileFormat format) =>
        format is FileFormat.Npz or FileFormat.Mat5 or FileFormat.Mat73 or FileFormat.Hdf5 or FileFormat.Nwb;

    public static void RefuseVariable(FileFormat format, string path, string? variable)
    {
        if (variable is not null && !format.HasVariables() && format != FileFormat.Xdf)
        {
            throw FileErrors.Refused(
                path,
                $"only MAT, .npz, HDF5, NWB and XDF files hold variables. Remove the setting \"variable\"."
            );
        }
    }
}
