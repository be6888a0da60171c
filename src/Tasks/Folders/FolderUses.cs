using Polyad.Tasks.Storage;

namespace Polyad.Tasks.Folders;

/// <summary>The lists of the files that each job uses, in a folder for each job.</summary>
internal sealed class FolderUses(string root)
{
    private readonly string writer = Guid.NewGuid().ToString("N");
    private readonly Lock noting = new();

    public IEnumerable<string> Jobs() =>
        Directory.CreateDirectory(root).GetDirectories().Select(folder => folder.Name).Where(IsJobName);

    public void Note(string job, StoreKey key)
    {
        // Appends are not atomic on a network volume, so each process keeps a list of its own.
        lock (noting)
        {
            var folder = Directory.CreateDirectory(FolderOf(job));
            File.AppendAllText(Path.Combine(folder.FullName, writer), "\n" + key.Text);
        }
    }

    public IEnumerable<StoreKey> Of(string job)
    {
        foreach (var file in Directory.GetFiles(FolderOf(job)))
        {
            using var reader = new StreamReader(
                new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            );
            while (reader.ReadLine() is { } line)
            {
                if (StoreKey.IsValid(line))
                {
                    yield return new StoreKey(line);
                }
            }
        }
    }

    public void Forget(string job) => Tidying.Attempt(() => Directory.Delete(FolderOf(job), recursive: true));

    private static bool IsJobName(string name) => name.Length > 0 && name.All(char.IsAsciiHexDigitLower);

    private string FolderOf(string job) =>
        IsJobName(job) ? Path.Combine(root, job) : throw new FormatException($"'{job}' is not a job's name.");
}
