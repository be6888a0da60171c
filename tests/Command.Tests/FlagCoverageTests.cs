using System.Text.RegularExpressions;
using Polyad.Client.Commands;

namespace Polyad.Command.Tests;

/// <summary>
/// A new flag or variable needs a test that runs the command with it. That the test shows its effect is left to review.
/// </summary>
public class FlagCoverageTests
{
    /// <summary>From a test's attribute to the blank line before the class's next member.</summary>
    private const string OneTest = @"\[(Fact|Theory)\].*?(\n\n {4}(?=\S)|$)";

    private static readonly string[] Tests =
    [
        .. Sources("tests/Command.Tests")
            .Concat(Sources("tests/Cluster.Tests"))
            .Where(file => Path.GetFileName(file) != nameof(FlagCoverageTests) + ".cs")
            .SelectMany(file => Regex.Matches(File.ReadAllText(file), OneTest, RegexOptions.Singleline))
            .Select(test => test.Value),
    ];

    [Fact]
    public void EveryFlagOfEveryCommandIsInATestOfThatCommand()
    {
        var flags = CommandList
            .Create()
            .Subcommands.SelectMany(command => command.Options.Select(flag => new[] { command.Name, flag.Name }));
        Assert.NotEmpty(flags);
        Assert.Empty(flags.Where(words => !SomeTestQuotes(words)).Select(words => string.Join(' ', words)));
    }

    [Fact]
    public void EveryVariableIsInATest()
    {
        var ofFlags = SiloCommand.Create().Options.Select(FlagVariables.VariableName);
        var named = Sources("src")
            .SelectMany(file => Regex.Matches(File.ReadAllText(file), "POLYAD_[A-Z_]+"))
            .Select(match => match.Value);
        Assert.All(ofFlags.Union(named), variable =>
            Assert.True(SomeTestQuotes(variable), $"{variable} is in no test.")
        );
    }

    private static bool SomeTestQuotes(params string[] words) =>
        Tests.Any(test => words.All(word => test.Contains($"\"{word}\"", StringComparison.Ordinal)));

    private static IEnumerable<string> Sources(string folder) =>
        Directory.EnumerateFiles(Path.Combine(Prerequisite.Repository, folder), "*.cs", SearchOption.AllDirectories);
}
