using Polyad.Formats.Arrays;
using Polyad.Formats.Audio;
using Polyad.Formats.BrainVision;
using Polyad.Formats.Content;
using Polyad.Formats.Detection;
using Polyad.Formats.Edf;
using Polyad.Formats.Egi;
using Polyad.Formats.Fif;
using Polyad.Formats.Gdf;
using Polyad.Formats.Matlab;
using Polyad.Formats.Neuroscan;
using Polyad.Formats.NihonKohden;
using Polyad.Formats.Nwb;
using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Formats.Variables;
using Polyad.Formats.Xdf;
using Polyad.Numerics;

namespace Polyad.Formats.Recordings;

/// <summary>Opens a recording of any supported format, with all its companion files.</summary>
internal static class RecordingFile
{
    /// <summary>How far a given rate may be from the file's own, as a share of it.</summary>
    private const double RateTolerance = 1e-6;

    /// <param name="variable">Which structure, stream or series, in a file that holds several.</param>
    /// <param name="rate">For a text table; any other file states its own, which this must then equal.</param>
    public static FileRecording Open(
        IFileSource source,
        string path,
        string? variable = null,
        double? rate = null,
        ReadOptions? options = null
    ) =>
        FileSet.Read(source, files => new FileRecording(
            files,
            ReadContent(files, path, variable, rate, options?.LabelColumn),
            options
        ));

    /// <summary>
    /// Whether the file is for <see cref="Open"/>; otherwise it holds plain arrays, for <see cref="Arrays.ArrayFile"/>.
    /// </summary>
    public static bool IsRecording(IFileSource source, string path, string? variable = null)
    {
        if (FileFormats.IsFolder(path))
        {
            return true;
        }

        using var files = new FileSet(source);
        var bytes = files.OpenBytes(path);
        var format = FormatDetector.Detect(bytes);
        if (format is FileFormat.Mat5 or FileFormat.Mat73)
        {
            var isEeglabSet = variable is null && FileFormats.Extension(path) == ".set";
            return isEeglabSet || Structures(VariableFile.Open(files, bytes, format), variable).Any();
        }

        if (format == FileFormat.Nwb && variable is not null)
        {
            // A series is a recording, and its data alone are an array.
            return VariableFile.Find(VariableFile.Open(files, bytes, format), variable) is not NumericVariable;
        }

        return format is not (FileFormat.Npy or FileFormat.Npz or FileFormat.Hdf5);
    }

    /// <param name="labelColumn">For an NWB file, which has its events in tables.</param>
    public static RecordingContent ReadContent(
        FileSet files,
        string path,
        string? variable = null,
        double? rate = null,
        string? labelColumn = null
    )
    {
        var content = FileFormats.IsFolder(path)
            ? ReadFolder(files, path, variable)
            : ReadFile(files, path, variable, rate, labelColumn);
        return rate is null || Math.Abs(rate.Value - content.Rate) <= RateTolerance * content.Rate
            ? content
            : throw FileErrors.Refused(
                path,
                $"it was sampled at {content.Rate} Hz and input.rate is {rate}.",
                $"Remove input.rate; preprocess.resample changes a rate."
            );
    }

    private static RecordingContent ReadFolder(FileSet files, string path, string? variable)
    {
        FileFormats.RefuseVariable(FileFormat.Mff, path, variable);
        return MffReader.Read(files, path);
    }

    private static RecordingContent ReadFile(
        FileSet files,
        string path,
        string? variable,
        double? rate,
        string? labelColumn
    )
    {
        var bytes = files.OpenBytes(path);
        var format = FormatDetector.Detect(bytes);
        FileFormats.RefuseVariable(format, path, variable);
        return format switch
        {
            FileFormat.Edf => EdfReader.Read(bytes),
            FileFormat.BrainVision => BrainVisionReader.Read(files, path),
            FileFormat.Fif => FifReader.Read(files, path),
            FileFormat.Gdf => GdfReader.Read(bytes),
            FileFormat.Xdf => XdfReader.Read(bytes, variable),
            FileFormat.Nwb => NwbReader.Read(bytes, variable, labelColumn),
            FileFormat.NihonKohden => NihonReader.Read(files, bytes),
            FileFormat.EgiRaw => EgiRawReader.Read(bytes),
            FileFormat.Neuroscan => CntReader.Read(bytes),
            FileFormat.Wav => WavReader.Read(bytes),
            FileFormat.Table => SignalTable.Read(files, path, rate),
            FileFormat.Mat5 or FileFormat.Mat73 => ReadStructure(
                files,
                path,
                VariableFile.Open(files, bytes, format),
                variable
            ),
            _ => throw PlainArrays(path),
        };
    }

    private static RecordingContent ReadStructure(FileSet files, string path, StructVariable root, string? variable) =>
        Structures(root, variable).ToList() switch
        {
            [] when variable is not null && VariableFile.Find(root, variable) == Variable.Nothing =>
                throw FileErrors.Refused(
                    path,
                    $"it has no variable {FileErrors.Quote(variable)}.",
                    $"Set \"variable\" to one of: {FileErrors.List(root.Fields)}."
                ),
            [] => throw PlainArrays(path),
            [var (_, only)] => EeglabReader.Recognises(only)
                ? EeglabReader.Read(files, path, only)
                : FieldTripReader.Read(path, only),
            var several => throw FileErrors.Refused(
                path,
                $"it holds several recordings.",
                $"Set \"variable\" to one of: {FileErrors.List(several.Select(structure => structure.Name))}."
            ),
        };

    /// <summary>
    /// The EEGLAB and FieldTrip structures; both programs can also save a structure's fields as the file's variables.
    /// </summary>
    private static IEnumerable<(string Name, Variable Value)> Structures(StructVariable root, string? variable)
    {
        static bool IsStructure(Variable value) => EeglabReader.Recognises(value) || FieldTripReader.Recognises(value);
        var candidates = variable switch
        {
            not null => [(variable, VariableFile.Find(root, variable))],
            _ when IsStructure(root) => [("", root)],
            _ => root.Members,
        };
        return candidates.Where(candidate => IsStructure(candidate.Value));
    }

    private static InputException PlainArrays(string path) =>
        FileErrors.Refused(
            path,
            $"it holds plain arrays, not a recording or an EEGLAB or FieldTrip structure.",
            $"In a study, describe an array with input.axes and input.rate."
        );
}
