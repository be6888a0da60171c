using Polyad.Formats.Binary;
using Polyad.Formats.Edf;
using Polyad.Formats.Egi;
using Polyad.Formats.Gdf;
using Polyad.Formats.Hdf5;
using Polyad.Formats.Matlab;
using Polyad.Formats.NihonKohden;
using Polyad.Formats.NumPy;
using Polyad.Formats.Xdf;

namespace Polyad.Formats.Detection;

/// <summary>Tells a file's format from its first bytes and, where they say nothing, from its name.</summary>
internal static class FormatDetector
{
    /// <summary>A FIF file begins with the tag FIFF_FILE_ID (100), of the type FIFFT_ID_STRUCT (31).</summary>
    private static ReadOnlySpan<byte> FifStart => [0, 0, 0, 100, 0, 0, 0, 31];

    public static FileFormat Detect(ByteSource bytes)
    {
        var path = bytes.Path;
        ReadOnlySpan<byte> head = bytes.Head(Mat5Layout.HeaderBytes);
        return FileFormats.Extension(path) switch
        {
            _ when head.Length == 0 => throw FileErrors.Damaged(path, $"it is empty"),
            _ when head.StartsWith("version https://git-lfs"u8) => throw FileErrors.Refused(
                path,
                $"it is a Git LFS pointer, not the data. Fetch the data with \"git lfs pull\"."
            ),
            _ when UnreadFormats.ByContent(head) is { } advice => throw FileErrors.Refused(path, $"{advice}"),
            _ when FileFormats.IsTable(path) => FileFormat.Table,
            ".vhdr" => FileFormat.BrainVision,
            _ when path.EndsWith(".fif.gz", StringComparison.OrdinalIgnoreCase) => FileFormat.Fif,
            _ when head.StartsWith(NpyLayout.Magic) => FileFormat.Npy,
            _ when head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8) => FileFormat.Wav,
            _ when head.StartsWith(FifStart) => FileFormat.Fif,
            ".nwb" => FileFormat.Nwb,
            _ when GdfHeader.Recognises(head) => FileFormat.Gdf,
            _ when head.StartsWith(XdfChunks.MagicCode) => FileFormat.Xdf,
            _ when NihonReader.Recognises(head) => FileFormat.NihonKohden,
            ".raw" when EgiRawHeader.Recognises(head) => FileFormat.EgiRaw,
            ".cnt" => FileFormat.Neuroscan,
            _ when head.StartsWith(HdfFile.Signature[..HdfFile.SignatureBytes]) => FileFormat.Hdf5,
            _ when IsMat5(head) => FileFormat.Mat5,
            _ when head.StartsWith("MATLAB 7.3"u8) => FileFormat.Mat73,
            ".edf" or ".bdf" or ".rec" => FileFormat.Edf,
            _ when EdfHeader.Recognises(head) => FileFormat.Edf,
            ".npy" => FileFormat.Npy,
            ".npz" => FileFormat.Npz,
            ".wav" => FileFormat.Wav,
            ".eeg" or ".avg" when head.StartsWith("Version 3"u8) => throw FileErrors.Refused(
                path,
                $"it holds Neuroscan's epochs or averages, which Polyad does not read.",
                $"Name the continuous .cnt file."
            ),
            ".h5" or ".hdf5" or ".hdf" => FileFormat.Hdf5,
            var extension => throw FileErrors.Refused(path, $"{UnreadFormats.ByName(path) ?? Advice(extension)}"),
        };
    }

    private static bool IsMat5(ReadOnlySpan<byte> head) =>
        head.Length == Mat5Layout.HeaderBytes
        && (head.EndsWith(Mat5Layout.LittleEndianMark) || head.EndsWith(Mat5Layout.BigEndianMark));

    private static string Advice(string extension) =>
        extension switch
        {
            ".eeg" or ".vmrk" => "it is not a recording by itself. "
                + "For BrainVision, name the .vhdr file beside it; export other systems' files as EDF.",
            ".fdt" => "it holds the samples of an EEGLAB dataset. Name the .set file beside it.",
            ".mat" or ".set" =>
                "it is not a MAT file of version 5 or later. Save it in MATLAB or Octave with the option -v7.",
            ".fif" => "it is not a FIF file: it does not begin as one. Check its format, or save it again.",
            ".gdf" or ".xdf" => "it does not begin as a GDF or XDF file does. Check its format, or save it again.",
            ".raw" => "it is not EGI's simple binary format. Export other systems' .raw files as EDF.",
            ".bin" => "its format is not known. If it lies in one of EGI's .mff folders, name the folder.",
            ".gz" or ".zip" or ".xdfz" or ".mfz" => "it is a compressed archive. Unpack it first.",
            ".xls" or ".ods" => "it is a workbook of a kind that is not read. Save it as .xlsx or CSV.",
            _ => "its format is not known. "
                + "Use EDF, BDF, BrainVision (.vhdr), EEGLAB (.set), FIF, GDF, XDF, NWB, Nihon Kohden, EGI, Neuroscan, "
                + "MAT, .npy, .npz, HDF5, WAV or a table (.csv, .tsv, .txt).",
        };
}
