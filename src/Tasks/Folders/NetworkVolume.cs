using System.Runtime.InteropServices;

namespace Polyad.Tasks.Folders;

/// <summary>What a folder needs when other machines write to it too.</summary>
internal static partial class NetworkVolume
{
    /// <summary>NFS keeps what it knows of a folder for up to a minute by default.</summary>
    private static readonly TimeSpan LongestCaching = TimeSpan.FromSeconds(65);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// A volume may remember that a name was absent, and so deny a file that another silo has written since. A listing
    /// of the folder comes from the server, and settles it.
    /// </summary>
    public static async Task<bool> ExistsAsync(string path)
    {
        for (var waited = TimeSpan.Zero; !File.Exists(path); waited += Pause)
        {
            if (waited > LongestCaching || !IsListed(path))
            {
                return false;
            }

            AskServer(path);
            if (!File.Exists(path))
            {
                await Task.Delay(Pause).ConfigureAwait(false);
            }
        }

        return true;
    }

    /// <summary>Gives a file a second name. False if the server has that name already, or has no links.</summary>
    public static bool TryLink(string file, string name) => !OperatingSystem.IsWindows() && Link(file, name) == 0;

    private static bool IsListed(string path)
    {
        var folder = Path.GetDirectoryName(path)!;
        return Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Contains(path);
    }

    /// <summary>
    /// The system never trusts its memory of a name that is to be created. A folder cannot be linked, so this call
    /// fails whatever the server says, and creates nothing.
    /// </summary>
    private static void AskServer(string path) => TryLink(Path.GetDirectoryName(path)!, path);

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string file, string name);
}
