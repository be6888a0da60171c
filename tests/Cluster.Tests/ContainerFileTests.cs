using System.Text.RegularExpressions;
using System.Xml.Linq;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Polyad.Cluster.Tests;

/// <summary>What can be checked without Docker. scripts/check-containers does the rest.</summary>
public class ContainerFileTests
{
    [Fact]
    public void EveryImageTagIsTheProjectsVersion()
    {
        var version = XDocument.Parse(Read("Directory.Build.props")).Descendants("Version").Single().Value;
        Assert.All(["deploy/Dockerfile", "deploy/compose.yaml", "docs/deploy.md"], file =>
            Assert.Equal([version], Matches(file, @"polyad:(\d+\.[\d.]*\d)").Distinct())
        );
        Assert.All(["base", "bucket", "trial", "job"], overlay =>
        {
            var pod = Manifests.Pod(overlay);
            Assert.All(pod.Containers.Concat(pod.InitContainers ?? []), container =>
                Assert.Equal($"polyad:{version}", container.Image)
            );
        });
    }

    /// <summary>
    /// The classic builder reads only the root's list, and BuildKit prefers one beside the Dockerfile.
    /// </summary>
    [Fact]
    public void BothBuildersAreSentThePublishedProgramAndNothingElse()
    {
        Assert.Empty(Directory.GetFiles(Manifests.Deploy, "*.dockerignore"));
        var source = Matches("deploy/Dockerfile", @"^COPY (\w\S+)").Single();
        Assert.Equal(
            ["*", $"!{source}/polyad-linux-x64", $"!{source}/polyad-linux-arm64"],
            Matches(".dockerignore", @"^([^#\s]\S*)")
        );
    }

    [Theory]
    [InlineData("amd64", "x64")]
    [InlineData("arm64", "arm64")]
    public void TheImageTakesTheProgramForItsOwnProcessor(string architecture, string platform)
    {
        var step = Matches("deploy/Dockerfile", @"^RUN (platform=.*\\\n.*)").Single();
        var standIns = $"dpkg() {{ echo {architecture}; }}; mv() {{ echo \"$1\"; }}; ";
        var chosen = Prerequisite.Run(Prerequisite.Program("sh"), "-c", standIns + step).Output;
        Assert.Equal($"/release/polyad-linux-{platform}", chosen.Trim());
    }

    [Fact]
    public void EveryComposeServiceHasAHealthCheckAndAMemoryLimit()
    {
        var parser = new MergingParser(new Parser(new StringReader(Read("deploy/compose.yaml"))));
        var compose = new Deserializer().Deserialize<Dictionary<object, object>>(parser);
        var services = Assert.IsType<Dictionary<object, object>>(compose["services"]);
        Assert.Equal(4, services.Count);
        Assert.All(services.Values.Cast<Dictionary<object, object>>(), service =>
            Assert.Superset(new HashSet<object> { "healthcheck", "mem_limit" }, service.Keys.ToHashSet())
        );
    }

    [Fact]
    public void GitIgnoresTheSecretsThatThePageMakes()
    {
        string[] secrets = ["certificates/silo/tls.key", "deploy/certificates/client/tls.key", "deploy/.env"];
        Assert.SkipUnless(Path.Exists(Path.Combine(Prerequisite.Repository, ".git")), "this is not a clone");
        var git = Prerequisite.Program("git");
        var ignored = Prerequisite.Run(git, ["-C", Prerequisite.Repository, "check-ignore", .. secrets]).Output;
        Assert.Equal(secrets, ignored.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void ThePageNamesFilesThatExistAndForwardsOnlyToReadySilos()
    {
        Assert.All(Matches("docs/deploy.md", @"((?:deploy|scripts)/\w[\w/.-]*\w)"), path =>
            Assert.True(Path.Exists(Path.Combine(Prerequisite.Repository, path)), path)
        );
        Assert.Equal(
            ["rollout status", "port-forward"],
            Matches("docs/deploy.md", "kubectl -n polyad (rollout status|port-forward)").Take(2)
        );
    }

    private static string Read(string file) =>
        File.ReadAllText(Path.Combine(Prerequisite.Repository, file)).ReplaceLineEndings("\n");

    private static IEnumerable<string> Matches(string file, string pattern) =>
        Regex.Matches(Read(file), pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);
}
