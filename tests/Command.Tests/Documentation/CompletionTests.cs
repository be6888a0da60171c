namespace Polyad.Command.Tests.Documentation;

/// <summary>Each shell loads its completion by the line that the manual gives, and completes the end of $1.</summary>
public sealed class CompletionTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string, string> Lines =>
        new()
        {
            { "polyad ce", "certificates" },
            { "polyad run s.toml --ov", "--overwrite" },
            { "polyad demo ne", "networks" },
        };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Lines))]
    public void BashCompletes(string line, string word)
    {
        var script = $$"""
            set +e
            {{SetUp("bash")}}
            COMP_LINE=$1; COMP_POINT=${#1}; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _polyad; echo "${COMPREPLY[@]}"
            """;
        Assert.Equal(word, Shell.Run(folder.Root, script, line).Output.Trim());
    }

    [Theory]
    [MemberData(nameof(Lines))]
    [InlineData("polyad run my", "my-study.toml")]
    public void FishCompletes(string line, string word)
    {
        folder.Write("my-study.toml", "");
        folder.Write("complete.fish", $"{SetUp("fish")}\ncomplete --do-complete $argv[1]\n");
        Assert.Equal(
            word,
            Shell
                .Run(folder.Root, "HOME=$PWD \"$2\" complete.fish \"$1\"", line, Prerequisite.Program("fish"))
                .Output.Trim()
        );
    }

    // Zsh completes only in its line editor, which needs a terminal.
    [Theory]
    [MemberData(nameof(Lines))]
    [InlineData("polyad run my", "my-study.toml")]
    public void ZshCompletes(string line, string word)
    {
        folder.Write("my-study.toml", "");
        folder.Write(
            ".zshrc",
            $$"""
            {{SetUp("zsh")}}
            zle-line-init() { BUFFER=$TYPED; CURSOR=$#BUFFER; zle complete-word; print -r -- $BUFFER > completed; BUFFER=exit; zle accept-line }
            zle -N zle-line-init
            """
        );
        const string Script =
            """TYPED=$1 ZDOTDIR=$PWD "$2" -fc 'zmodload zsh/zpty; zpty editor zsh -i; zpty -r editor'""";
        Shell.Run(folder.Root, Script, line, Prerequisite.Program("zsh"));
        Assert.Equal(line[..(line.LastIndexOf(' ') + 1)] + word, File.ReadAllText(folder["completed"]).Trim());
    }

    private static string SetUp(string shell) =>
        new ManualPage("docs/install.md")
            .Blocks.SelectMany(block => block.Text.Split('\n'))
            .Single(line => line.Contains($"polyad completion {shell}", StringComparison.Ordinal));
}
