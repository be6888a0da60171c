namespace Polyad.Command.Tests.Documentation;

/// <summary>Runs lines as a reader would type them: in a folder, with the command on the PATH.</summary>
internal static class Shell
{
    /// <param name="arguments">$1, $2 and so on in the lines.</param>
    public static Ended Run(string folder, string lines, params string[] arguments)
    {
        var script = $"cd \"$1\"\nPATH=$2:$PATH\nshift 2\n{lines}";
        var (status, output, error) = Prerequisite.Run(
            Prerequisite.Program("bash"),
            ["-ec", script, "bash", folder, Path.GetDirectoryName(PolyadProcess.Executable)!, .. arguments]
        );
        return new Ended(status, output, error).Succeeded();
    }
}
