using System.Runtime.Intrinsics;
using System.Text.RegularExpressions;

namespace Polyad.Command.Tests.Documentation;

public partial class TutorialTests
{
    /// <summary>
    /// A study is saved under the name given before it, a command is run, and a text block must be in what that
    /// printed.
    /// </summary>
    [Fact]
    public void TheTutorialRunsInOrderAndPrintsWhatItQuotes()
    {
        using var folder = new ScratchFolder();
        Directory.CreateSymbolicLink(folder["eegmat"], Prerequisite.SharedData("eegmat"));
        var printed = "";
        foreach (var block in new ManualPage("docs/tutorial.md").Blocks)
        {
            switch (block.Language)
            {
                case "toml":
                    folder.Write(StudyName().Match(block.LeadIn).Groups[1].Value, block.Text);
                    break;
                case "sh":
                    printed = Shell.Run(folder.Root, block.Text).Output;
                    break;

                // The quoted findings are from 512-bit vectors. Another width rounds differently, and a fit may then
                // end elsewhere.
                case "text" when Vector512.IsHardwareAccelerated:
                    Assert.All(block.Text.Split('\n'), line =>
                        Assert.True(printed.Contains(line, StringComparison.Ordinal), printed)
                    );
                    break;
            }
        }

        Assert.Contains("occipital alpha", File.ReadAllText(folder["results/report.html"]));
        Assert.Equal([true, true, false, false], Findings("results").Take(4));
        Assert.True(Findings("whole").First());

        IEnumerable<bool?> Findings(string results) =>
            TensorStudy.Summary(folder[results])["findings"]!.AsArray().Select(finding => (bool?)finding!["supported"]);
    }

    [Fact]
    public void TheReadmeQuotesTheTutorialsFinding()
    {
        var quote = new ManualPage("README.md").Text.Split('\n').Single(line => line.StartsWith('>'));
        Assert.Contains(quote.TrimStart('>', ' '), new ManualPage("docs/tutorial.md").Code("text").SelectMany(Lines));

        static string[] Lines(string block) => block.Split('\n');
    }

    [GeneratedRegex(@"Save this as\s`(\w+\.toml)`")]
    private static partial Regex StudyName();
}
