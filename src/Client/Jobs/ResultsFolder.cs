using System.Text.Json;
using Polyad.Analyses.Catalog;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Numerics;
using Polyad.Studies;
using Polyad.Tasks.Workflows;

namespace Polyad.Client.Jobs;

/// <summary>A results folder, held by one process. It guards other studies' results and the user's own files.</summary>
internal sealed class ResultsFolder : IDisposable
{
    private const int Format = 1;
    private const string HiddenName = ".polyad";
    private const string StudyName = "study.toml";
    private const string SummaryName = "summary.json";

    // EWOULDBLOCK, and ERROR_SHARING_VIOLATION.
    private const int WouldBlockOnLinux = 11;
    private const int WouldBlockOnMacOs = 35;
    private const int SharingViolationOnWindows = unchecked((int)0x80070020);

    private static readonly string[] SystemFiles = [HiddenName, ".DS_Store", "Thumbs.db", "desktop.ini", "lost+found"];

    private readonly string root;
    private readonly FileStream held;
    private FolderRecord record;

    private ResultsFolder(string root, FileStream held)
    {
        this.root = root;
        this.held = held;
        record = ReadRecord();
    }

    /// <summary>For an embedded silo's state and store.</summary>
    public string Hidden => Path.Combine(root, HiddenName);

    /// <summary>The name under which this folder knows the job that claimed it.</summary>
    public string Job => record.Unfinished?.Job ?? record.Results!.Job;

    public string ReportPath => Path.Combine(root, "report.html");

    public string SummaryPath => Path.Combine(root, SummaryName);

    private string RecordPath => Path.Combine(Hidden, "folder.json");

    /// <summary>Locks the folder for a job, if it is new, this job's already, or may be overwritten.</summary>
    public static ResultsFolder Claim(string path, string job, JobRequest request, bool overwrite)
    {
        if (File.Exists(path))
        {
            throw new InputException($"{path} is a file, and results need a folder. Choose another --out.");
        }

        if (!overwrite && !Directory.Exists(Path.Combine(path, HiddenName)))
        {
            RefuseOtherFiles(path);
        }

        var held = Lock(path);
        try
        {
            var folder = new ResultsFolder(path, held);
            var claimant = FolderOwner.Of(job, request);
            var known = new[] { folder.record.Unfinished, folder.record.Results }.FirstOrDefault(owner =>
                owner?.IsSameAs(claimant) == true
            );
            if (known is null && !overwrite)
            {
                folder.RefuseOtherOwner(claimant);
            }

            folder.Save(folder.record with { Unfinished = known ?? claimant });
            return folder;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    public static void RefuseOtherFiles(string path, params IEnumerable<string> expected)
    {
        var names = Directory.Exists(path) ? Directory.EnumerateFileSystemEntries(path).Select(Path.GetFileName) : [];

        // On a foreign disk, macOS puts a "._" file beside each file or folder that is made.
        var others = names
            .Except(SystemFiles)
            .Except(expected)
            .Where(name => !name!.StartsWith("._", StringComparison.Ordinal));
        if (others.Min(StringComparer.Ordinal) is { } other)
        {
            throw new InputException(
                $"{path} holds other files, such as {other}. "
                    + "Choose an empty --out, or give --overwrite to write beside them."
            );
        }
    }

    /// <summary>After a study has proved unusable, so that its corrected version needs no --overwrite.</summary>
    public void Disown() => Save(record with { Unfinished = null });

    /// <summary>Nothing is replaced until every new file has arrived.</summary>
    public async Task WriteAsync(JobOutput output, Func<JobFile, Stream, Task> download)
    {
        var incoming = Directory.CreateDirectory(Path.Combine(Hidden, "incoming")).FullName;
        try
        {
            List<(string Path, string Staged)> files = [(StudyName, Path.Combine(incoming, StudyName))];
            await File.WriteAllTextAsync(files[0].Staged, StudyForThisFolder(output.Request));
            foreach (var (index, file) in output.Files.OrderBy(file => file.Path == SummaryName).Index())
            {
                files.Add((file.Path, Path.Combine(incoming, FormattableString.Invariant($"{index}"))));
                await using var stream = File.Create(files[^1].Staged);
                await download(file, stream);
            }

            Replace(files, output.Request);
        }
        finally
        {
            Directory.Delete(incoming, recursive: true);
        }
    }

    public void Dispose() => held.Dispose();

    private static FileStream Lock(string path)
    {
        try
        {
            var hidden = Directory.CreateDirectory(Path.Combine(path, HiddenName));
            if (OperatingSystem.IsWindows())
            {
                hidden.Attributes |= FileAttributes.Hidden;
            }

            return new FileStream(
                Path.Combine(hidden.FullName, "lock"),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None
            );
        }
        catch (IOException exception) when (IsSharingViolation(exception))
        {
            throw new InputException(
                $"{path} is in use by another polyad process. Wait until that one ends, or choose another --out."
            );
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path} cannot be written ({exception.Message.TrimEnd('.')}). "
                    + "Make it writable with room to spare, or choose another --out."
            );
        }
    }

    private static bool IsSharingViolation(IOException exception) =>
        exception.HResult is WouldBlockOnLinux or WouldBlockOnMacOs or SharingViolationOnWindows;

    /// <summary>
    /// The old summary goes first and the new one comes last, so that a folder with a summary holds one run's results.
    /// </summary>
    private void Replace(List<(string Path, string Staged)> files, JobRequest request)
    {
        // What the study has read is the user's from now on, even if Polyad once wrote it.
        var inputs = request
            .Inputs.Select(input => UserFiles.Identity(Path.Combine(request.StudyFolder, input.Path)))
            .ToHashSet();
        var own = record.Files.Where(path => !inputs.Contains(UserFiles.Identity(Inside(path)))).ToHashSet();
        string[] paths = [.. files.Select(file => file.Path)];
        Array.ForEach(Existing(own.Union(paths)), RefuseIfOpen);

        Array.ForEach(Existing(own.Intersect([SummaryName])), File.Delete);
        Array.ForEach(Existing(own.Except(paths)), RemoveWithEmptyFolders);
        Array.ForEach(Existing(paths.Except(own)), file => UserFiles.SetAside(file, keepExtension: true));
        Save(record with { Files = paths });
        foreach (var (path, staged) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Inside(path))!);
            File.Move(staged, Inside(path), overwrite: true);
        }

        Save(new FolderRecord(Format, record.Unfinished, null, paths));
    }

    private string[] Existing(IEnumerable<string> paths) => [.. paths.Select(Inside).Where(File.Exists)];

    private void RefuseOtherOwner(FolderOwner claimant)
    {
        if ((record.Unfinished ?? record.Results) is not { } owner)
        {
            RefuseOtherFiles(root);
        }
        else if (owner.Study == claimant.Study || !claimant.Document().Widens(owner.Document()))
        {
            var what = record.Unfinished is null ? "the results" : "an unfinished run";
            var whose = owner.Study == claimant.Study ? "this study on other data" : "another study";
            throw new InputException(
                $"{root} holds {what} of {whose}. Choose another --out, or give --overwrite to replace them."
            );
        }
    }

    private string StudyForThisFolder(JobRequest request)
    {
        return AnalysisCatalog
            .Parse(request.Study, request.StudyFile, [])
            .ToToml(path => Path.IsPathRooted(path) ? path : FromHere(path));

        string FromHere(string path) =>
            Path.GetRelativePath(root, Path.Combine(request.StudyFolder, path))
                .Replace(Path.DirectorySeparatorChar, '/');
    }

    private string Inside(string path)
    {
        var full = Path.GetFullPath(Path.Combine(root, path));
        var top = Path.GetRelativePath(root, full).Split(Path.DirectorySeparatorChar)[0];
        return top is ".." or "." or HiddenName || Path.IsPathRooted(path)
            ? throw new InputException(
                $"'{path}' would lie outside {root}, so it was not touched. Choose another --out."
            )
            : full;
    }

    /// <summary>
    /// Windows will not replace a file that a spreadsheet has open. Finding that out halfway would mix two runs'
    /// results.
    /// </summary>
    private static void RefuseIfOpen(string file)
    {
        try
        {
            File.OpenHandle(file, share: FileShare.None).Dispose();
        }
        catch (IOException exception) when (IsSharingViolation(exception))
        {
            throw new WorkFailedException(
                $"{file} is open in another program. Close it and give the same command again: finished work is kept."
            );
        }
    }

    private static void RemoveWithEmptyFolders(string file)
    {
        File.Delete(file);
        for (var folder = Directory.GetParent(file)!; !folder.EnumerateFileSystemInfos().Any(); folder = folder.Parent!)
        {
            folder.Delete();
        }
    }

    /// <summary>
    /// Without a readable record nothing here counts as Polyad's, which errs on the side of keeping files.
    /// </summary>
    private FolderRecord ReadRecord()
    {
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllBytes(RecordPath));
            if (json.RootElement.GetProperty("format").GetInt32() is > Format and var format)
            {
                throw new InputException(
                    $"{root} has format {format}, and this Polyad reads up to format {Format}. "
                        + "Upgrade Polyad, or choose another --out."
                );
            }

            return json.Deserialize(FolderJson.Default.FolderRecord) is { Files: not null } read
                ? read
                : throw new JsonException();
        }
        catch (Exception exception)
            when (exception
                    is FileNotFoundException
                        or JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
            )
        {
            return new FolderRecord(Format, null, null, []);
        }
    }

    private void Save(FolderRecord next)
    {
        WholeFile.Write(RecordPath, stream => JsonSerializer.Serialize(stream, next, FolderJson.Default.FolderRecord));
        record = next;
    }
}
