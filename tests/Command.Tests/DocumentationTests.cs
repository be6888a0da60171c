using System.Text.RegularExpressions;
using Polyad.Client;
using Polyad.Client.Commands;

namespace Polyad.Command.Tests;

public partial class DocumentationTests
{
    public static TheoryData<string> Pages => [.. new[] { "", "docs" }
        .SelectMany(folder => Directory.GetFiles(Path.Combine(Prerequisite.Repository, folder), "*.md"))
        .Select(path => Path.GetRelativePath(Prerequisite.Repository, path))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryCommandParsesAndEveryFileNamedExists(string page)
    {
        var path = Path.Combine(Prerequisite.Repository, page);
        var text = File.ReadAllText(path).Replace("\\\n", " ", StringComparison.Ordinal);
        Assert.All(CommandLine().Matches(text), command => AssertParses(command.Groups[1].Value));
        Assert.All(Link().Matches(text), link => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value)), link.Value));
        Assert.All(RepositoryPath().Matches(text), named => Assert.True(Path.Exists(Path.Combine(Prerequisite.Repository, named.Value)), named.Value));
    }

    [Fact]
    public void EveryCommandsHelpEndsWithAnExampleThatParses() => Assert.All(CommandList.Create().Subcommands.Cast<PolyadCommand>(), command =>
    {
        Assert.Contains(command.Example, PolyadProcess.Run(command.Name, "--help").Succeeded().Output);
        AssertParses(Regex.Match(command.Example, "polyad ([^>)]*)").Groups[1].Value);
    });

    [Theory]
    [InlineData("polyad ce", "certificates")]
    [InlineData("polyad run s.toml --ov", "--overwrite")]
    [InlineData("polyad demo ne", "networks")]
    public void BashCompletes(string line, string expected)
    {
        const string Script = """
            PATH=$(dirname "$0"):$PATH; source <(polyad completion bash)
            COMP_LINE=$1; COMP_POINT=${#1}; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _polyad; echo "${COMPREPLY[@]}"
            """;
        Assert.Equal(expected, Prerequisite.Run(Prerequisite.Program("bash"), "-c", Script, PolyadProcess.Executable, line).Output.Trim());
    }

    [Theory]
    [InlineData("rnu", "polyad --help")]
    [InlineData("run", "polyad run --help")]
    [InlineData("run study.toml --threads 0", "--threads")]
    [InlineData("run study.toml --detach", "--cluster")]
    [InlineData("run absent.toml", "absent.toml")]
    [InlineData("jobs --cluster nowhere", "HOST:PORT")]
    [InlineData("init cohrot", "cohort")]
    [InlineData("silo", "--database")]
    public void BadUsageEndsWithStatus2(string line, string remedy) => PolyadProcess.Run(line.Split(' ')).Refused(remedy);

    private static void AssertParses(string line) => Assert.Empty(CommandList.Create().Parse(line).Errors.Select(error => $"polyad {line}: {error.Message}"));

    [GeneratedRegex(@"^(?:\$ )?polyad ([^#>|&\n]*)", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?<![\w/.])(examples|deploy|benchmarks|scripts|src|tests)/[\w./-]*\w(?![\w./-]*[*{<])")]
    private static partial Regex RepositoryPath();
}
