using System.CommandLine;
using Polyad.Numerics;

namespace Polyad.Client.Commands;

/// <summary>Flags that may also be set in the environment: --http-port as POLYAD_HTTP_PORT. The flag wins.</summary>
internal static class FlagVariables
{
    public static string VariableName(Option option) =>
        "POLYAD_" + option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant();

    public static bool IsGiven(this ParseResult parsed, Option option) =>
        parsed.GetResult(option) is { Implicit: false };

    /// <summary>The flag or the variable, whichever the value came from, for messages.</summary>
    public static string SourceOf(this ParseResult parsed, Option option) =>
        parsed.IsGiven(option) ? option.Name : VariableName(option);

    public static string? GivenOrEnvironment(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) ?? Variable(option);

    public static bool GivenOrEnvironment(this ParseResult parsed, Option<bool> option) =>
        parsed.IsGiven(option) ? parsed.GetValue(option) : IsTrue(option);

    private static bool IsTrue(Option option) =>
        Variable(option)?.ToUpperInvariant() switch
        {
            null or "0" or "FALSE" => false,
            "1" or "TRUE" => true,
            _ => throw new InputException($"{VariableName(option)} must be true or false."),
        };

    private static string? Variable(Option option) =>
        Environment.GetEnvironmentVariable(VariableName(option)) is { Length: > 0 } value ? value : null;
}
