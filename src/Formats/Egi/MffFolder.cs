using System.Text.RegularExpressions;
using System.Xml.Linq;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;

namespace Polyad.Formats.Egi;

/// <summary>The files of an .mff folder. Only those that are needed are opened: subject.xml never is.</summary>
internal sealed partial class MffFolder
{
    private readonly FileSet files;
    private readonly string[] names;

    public MffFolder(FileSet files, string path)
    {
        this.files = files;
        Path = path.TrimEnd('/');
        var entries = files.List(Path).Where(entry => !entry.IsFolder);
        names = [.. entries.Select(entry => entry.Name).Order(StringComparer.Ordinal)];
        if (files.Exists(Path))
        {
            throw FileErrors.Refused(
                Path,
                $"it is a file, and EGI's .mff is a folder. If it is an archive, unpack it."
            );
        }

        if (names.Length == 0)
        {
            throw FileErrors.Refused(Path, $"there is no such folder, or it is empty. Check its name.");
        }

        Info = Require("info.xml");
    }

    public string Path { get; }

    public XElement Info { get; }

    public IEnumerable<XElement> EventTracks => names.Where(name => EventFile().IsMatch(name)).Select(Require);

    /// <summary>Null if the folder has no such file.</summary>
    public XElement? Find(string name) => names.Contains(name) ? XmlText.Read(files, $"{Path}/{name}") : null;

    /// <summary>The signalN.bin whose infoN.xml gives it this type, such as EEG; null if there is none.</summary>
    public (MffSignal Signal, XElement Info)? FindSignal(string type)
    {
        // Going by the descriptions finds the same on a silo, which has no signal file that was not opened.
        foreach (var match in names.Select(name => SignalInfoFile().Match(name)).Where(match => match.Success))
        {
            var info = Require(match.Value);
            if (info.All("generalInformation", "fileDataType", type).Any())
            {
                return (new MffSignal(files.OpenBytes($"{Path}/signal{match.Groups[1].Value}.bin")), info);
            }
        }

        return null;
    }

    private XElement Require(string name) =>
        Find(name) ?? throw FileErrors.Refused(Path, $"it has no {name}. Copy the whole .mff folder again.");

    [GeneratedRegex(@"^info([0-9]+)\.xml$")]
    private static partial Regex SignalInfoFile();

    [GeneratedRegex(@"^Events.*\.xml$")]
    private static partial Regex EventFile();
}
