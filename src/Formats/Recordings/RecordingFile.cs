using Polyad.Formats.Edf;
using Polyad.Formats.Sources;

namespace Polyad.Formats.Recordings;

/// <summary>Opens a recording of any supported format, with all its companion files.</summary>
internal static class RecordingFile
{
    /// <param name="variable">Which structure, in a MAT file that holds several.</param>
    /// <param name="rate">For a text table without a column of times.</param>
    public static FileRecording Open(IFileSource source, string path, string? variable = null, double? rate = null) =>
        FileSet.Read(source, files => new FileRecording(files, files.OpenBytes(path) is var bytes && FileFormats.Detect(bytes) == FileFormat.Wav ? Audio.WavReader.Read(bytes) : EdfReader.Read(bytes)));

    /// <summary>Whether the file is for <see cref="Open"/>; otherwise it holds plain arrays, for <see cref="Arrays.ArrayFile"/>.</summary>
    public static bool IsRecording(IFileSource source, string path, string? variable = null) =>
        Path.GetExtension(path).ToLowerInvariant() is not (".npy" or ".npz" or ".mat" or ".h5" or ".hdf5");
}
