using System.Text.RegularExpressions;

namespace Polyad.Command.Tests.Documentation;

/// <param name="Language">Empty for a block of output.</param>
/// <param name="LeadIn">The paragraph before the block.</param>
internal sealed record CodeBlock(string Language, string Text, string LeadIn);

/// <summary>A Markdown page of the repository, named by its path from the root.</summary>
internal sealed partial class ManualPage(string name)
{
    public static IEnumerable<string> Names =>
        new[] { "", "docs", "examples" }
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Prerequisite.Repository, folder), "*.md"))
            .Select(path => Path.GetRelativePath(Prerequisite.Repository, path))
            .Order(StringComparer.Ordinal);

    public string Folder { get; } = Path.GetDirectoryName(Path.Combine(Prerequisite.Repository, name))!;

    public string Text { get; } =
        File.ReadAllText(Path.Combine(Prerequisite.Repository, name)).ReplaceLineEndings("\n");

    public IEnumerable<CodeBlock> Blocks =>
        Fenced()
            .Matches(Text)
            .Select(block => new CodeBlock(
                block.Groups["language"].Value,
                block.Groups["text"].Value,
                Text[..block.Index].TrimEnd().Split("\n\n")[^1]
            ));

    /// <summary>What a link to each heading has after its #.</summary>
    public IEnumerable<string> Anchors =>
        Heading()
            .Matches(Fenced().Replace(Text, ""))
            .Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    public IEnumerable<string> Code(string language) =>
        Blocks.Where(block => block.Language == language).Select(block => block.Text);

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<text>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();

    [GeneratedRegex("^#+ (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
