namespace Polyad.Formats.Sources;

/// <summary>
/// Where input files come from: the disk for the command, uploaded copies in a silo. Paths use '/', and are as the user
/// would write them in the study file. Readers reach files, companions too, only through this.
/// </summary>
internal interface IFileSource
{
    bool Exists(string path);

    /// <summary>A seekable stream for reading, or an input error that names the path.</summary>
    Stream Open(string path);

    /// <summary>
    /// The names of the files and folders directly inside a folder ("" is the study's own); none if it is absent.
    /// </summary>
    IReadOnlyList<FolderEntry> List(string folder);
}

internal readonly record struct FolderEntry(string Name, bool IsFolder);
