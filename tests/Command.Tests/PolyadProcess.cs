using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Polyad.Command.Tests;

internal sealed record Ended(int Status, string Output, string Error)
{
    public Ended Succeeded()
    {
        Assert.True(Status == 0, $"Status {Status}: {Error}");
        return this;
    }

    /// <summary>Status 2, a message that holds all these words, and no stack trace.</summary>
    public void Refused(params string[] words)
    {
        Assert.True(Status == 2, $"Status {Status}: {Error}");
        Assert.All(words, word => Assert.Contains(word, Error));
        Assert.DoesNotContain("   at ", Error);
    }
}

internal static class Numbers
{
    public static string Text(this int number) => number.ToString(CultureInfo.InvariantCulture);
}

/// <summary>The real command in a process of its own, which is killed with its test.</summary>
internal sealed class PolyadProcess : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public PolyadProcess(
        IEnumerable<string> arguments,
        IEnumerable<KeyValuePair<string, string>>? environment = null,
        string[]? launcher = null,
        string? program = null
    )
    {
        string[] line = [.. launcher ?? [], program ?? Executable, .. arguments];
        var start = new ProcessStartInfo(line[0], line[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, received) => Append(output, received.Data);
        process.ErrorDataReceived += (_, received) => Append(error, received.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "polyad.exe" : "polyad");

    /// <summary>More threads than a command would start by itself.</summary>
    public static int ManyThreads { get; } = 2 * Environment.ProcessorCount + 1;

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Error => Read(error);

    /// <summary>
    /// The processes that these tests start are too brief to gain by optimising all that they call 30 times, which
    /// takes a quarter of their time. This is 1,000 times, in hexadecimal.
    /// </summary>
    [ModuleInitializer]
    public static void OptimiseOnlyHotCode() =>
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountThreshold", "3E8");

    public static Ended Run(params string[] arguments) => RunWith([], arguments);

    public static Ended RunWith(Dictionary<string, string> environment, params string[] arguments)
    {
        using var polyad = new PolyadProcess(arguments, environment);
        return polyad.Wait();
    }

    /// <summary>
    /// Runs a command that must start so many compute threads, besides those that hash its inputs. Only Linux shows
    /// them.
    /// </summary>
    public static Ended RunOnThreads(int expected, params string[] arguments)
    {
        using var polyad = new PolyadProcess(arguments);
        var most = 0;
        for (; OperatingSystem.IsLinux() && most < expected && !polyad.HasExited; Thread.Sleep(10))
        {
            most = Math.Max(most, polyad.ComputeThreads());
        }

        var ended = polyad.Wait().Succeeded();
        Assert.InRange(OperatingSystem.IsLinux() ? most : expected, expected, expected + Environment.ProcessorCount);
        return ended;
    }

    public static void WaitUntil(Func<bool> condition, string what, double seconds = 120)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(100))
        {
            Assert.True(clock.Elapsed.TotalSeconds < seconds, $"Gave up waiting until {what}.");
        }
    }

    public Ended Wait()
    {
        Assert.True(process.WaitForExit(Limit), $"The command did not end: {Error}");
        process.WaitForExit();
        return new Ended(process.ExitCode, Read(output), Error);
    }

    /// <param name="signal">INT, TERM, KILL, STOP or CONT.</param>
    public void Send(string signal) =>
        Prerequisite.Run(Prerequisite.Program("sh"), "-c", "kill -s $0 $1", signal, Id.Text());

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private int ComputeThreads()
    {
        try
        {
            return Directory
                .GetDirectories($"/proc/{Id.Text()}/task")
                .Count(thread => File.ReadAllText($"{thread}/comm") == "Polyad compute\n");
        }
        catch (IOException)
        {
            // A thread ended while it was being counted.
            return 0;
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
