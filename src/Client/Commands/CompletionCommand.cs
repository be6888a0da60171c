using System.CommandLine;

namespace Polyad.Client.Commands;

/// <summary>
/// Each script asks the command itself, through the parser's [suggest] directive, so that it never goes out of date.
/// </summary>
internal static class CompletionCommand
{
    private const string Bash = """
        _polyad() {
          local word=${COMP_WORDS[COMP_CWORD]} line=${COMP_LINE#* }
          local options=$(polyad "[suggest:$((COMP_POINT - ${#COMP_LINE} + ${#line}))]" "$line" 2>/dev/null | grep -v '^/')
          [[ $word == -* ]] || options=$(grep -v '^-' <<<"$options")
          COMPREPLY=($(compgen -W "$options" -- "$word"))
        }
        complete -o default -F _polyad polyad
        """;

    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = Bash,
        ["zsh"] = "autoload -U +X compinit bashcompinit && compinit && bashcompinit\n" + Bash,
        ["fish"] = """
            function _polyad
              set -l line (commandline -cp | string replace -r '^\S+ ' '')
              polyad "[suggest:"(string length -- "$line")"]" "$line" | string match -v '/*'
            end
            complete -c polyad -a '(_polyad)'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName polyad -ScriptBlock {
              param($word, $ast, $cursor)
              $line = $ast.ToString().PadRight($cursor) -replace '^\S+ ', ''
              polyad "[suggest:$($line.Length)]" $line |
                Where-Object { $_ -like "$word*" -and $_ -notlike '/*' -and ($word -like '-*' -or $_ -notlike '-*') }
            }
            """,
    };

    public static Command Create()
    {
        Argument<string> shell = new("SHELL") { Description = "The shell to complete for." };
        shell.AcceptOnlyFromAmong([.. Scripts.Keys]);
        PolyadCommand command = new(
            "completion",
            "Prints a script that makes a shell complete commands and flags.",
            "source <(polyad completion bash)"
        )
        {
            shell,
        };
        command.SetAction(parsed => Console.Out.WriteLine(Scripts[parsed.GetRequiredValue(shell)]));
        return command;
    }
}
