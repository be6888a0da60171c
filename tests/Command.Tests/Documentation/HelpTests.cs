using System.Text.RegularExpressions;
using Polyad.Client;
using Polyad.Client.Commands;

namespace Polyad.Command.Tests.Documentation;

public class HelpTests
{
    [Fact]
    public void EveryCommandsHelpEndsWithAnExampleThatParses() =>
        Assert.All(CommandList.Create().Subcommands.Cast<PolyadCommand>(), command =>
        {
            Assert.Contains(command.Example, PolyadProcess.Run(command.Name, "--help").Succeeded().Output);
            Assert.Empty(
                CommandList.Create().Parse(Regex.Match(command.Example, "polyad ([^>)]*)").Groups[1].Value).Errors
            );
        });

    [Theory]
    [InlineData("rnu", "polyad --help")]
    [InlineData("run", "polyad run --help")]
    [InlineData("run study.toml --threads 0", "--threads")]
    [InlineData("run study.toml --detach", "--cluster")]
    [InlineData("run absent.toml", "absent.toml")]
    [InlineData("jobs --cluster nowhere", "HOST:PORT")]
    [InlineData("init cohrot", "cohort")]
    [InlineData("silo", "--database")]
    public void BadUsageEndsWithStatus2(string line, string remedy) =>
        PolyadProcess.Run(line.Split(' ')).Refused(remedy);
}
