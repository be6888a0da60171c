using System.Diagnostics;

namespace Polyad.Tests.Support;

/// <summary>
/// What some tests need from the machine. A test skips when it is absent, unless POLYAD_FORBID_SKIPS is set.
/// </summary>
internal static class Prerequisite
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A file or folder of the public data kept beside the repository.</summary>
    public static string SharedData(string relativePath = "")
    {
        var path = Path.GetFullPath(Path.Combine(Repository, "..", "shared", "data", relativePath));
        Assert.SkipUnless(Directory.Exists(Path.Combine(Repository, "..", "shared")), "../shared is absent");
        Require(Path.Exists(path), $"../shared/data/{relativePath} is absent");
        return path;
    }

    /// <summary>The first of these programs on the PATH.</summary>
    public static string Program(params string[] names)
    {
        var found = OnPath(names);
        Require(found is not null, $"{names[0]} is not installed");
        return found!;
    }

    /// <summary>A program too large for CI to install, so that its tests may skip there too.</summary>
    public static string OptionalProgram(string name)
    {
        var found = OnPath(name);
        Assert.SkipWhen(found is null, $"{name} is not installed");
        return found!;
    }

    /// <summary>
    /// Runs a script with a Python that has MNE, SciPy and scikit-learn, and returns what it printed.
    /// </summary>
    public static string Python(string script, params string[] arguments)
    {
        Require(
            ScientificPython.Value is not null,
            "no Python with mne, scipy, sklearn, h5py and jsonschema is installed"
        );
        var (status, output, error) = Run(ScientificPython.Value!, ["-c", script, .. arguments]);
        Assert.True(status == 0, error);
        return output;
    }

    public static void Require(bool present, string reason)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("POLYAD_FORBID_SKIPS") is not null, reason);
        Assert.SkipUnless(present, reason);
    }

    public static (int Status, string Output, string Error) Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }

    private static readonly Lazy<string?> ScientificPython = new(() =>
        new[] { Environment.GetEnvironmentVariable("POLYAD_PYTHON"), "/usr/bin/python3" }.FirstOrDefault(python =>
            File.Exists(python)
            && Run(
                python,
                "-c",
                "import importlib.util as u; assert all(map(u.find_spec, 'mne scipy sklearn h5py jsonschema'.split()))"
            ).Status == 0
        )
    );

    private static string? OnPath(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return names
            .SelectMany(name => folders.Select(folder => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Polyad.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
