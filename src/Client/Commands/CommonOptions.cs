using System.CommandLine;
using System.Globalization;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Numerics;

namespace Polyad.Client.Commands;

/// <summary>Arguments and options that several commands take.</summary>
internal static class CommonOptions
{
    public const int MostThreads = 4096;

    public static Argument<string> Study() =>
        new("STUDY") { Description = "The study file (TOML), or - for standard input." };

    public static Argument<string> Analysis()
    {
        string[] names = [.. AnalysisCatalog.All.Select(known => known.Name)];
        var description = $"{string.Join(", ", names[..^1])} or {names[^1]}.";
        Argument<string> analysis = new("ANALYSIS") { Description = description, HelpName = "ANALYSIS" };
        analysis.CompletionSources.Add(names);
        return analysis;
    }

    public static Option<string[]> Set() =>
        new("--set")
        {
            Description = "Changes one setting, as in --set model.rank=8. May be repeated.",
            HelpName = "KEY=VALUE",
        };

    public static Option<string> Out(string description) =>
        new("--out") { Description = description, HelpName = "DIR" };

    public static Option<bool> Overwrite() =>
        new("--overwrite")
        {
            Description = "Replaces another study's results. Files that Polyad did not write are never removed.",
        };

    public static Option<bool> Json() => new("--json") { Description = "Prints JSON." };

    public static Option<string> Threads() =>
        new("--threads") { Description = "Threads for arithmetic. Default: one for each core.", HelpName = "N" };

    public static Option<string> Tls() =>
        new("--tls")
        {
            Description = "A folder with ca.crt, tls.crt and tls.key, from 'polyad certificates'.",
            HelpName = "DIR",
        };

    public static int ThreadCount(string? text) =>
        WholeNumber("--threads", text, Environment.ProcessorCount, MostThreads);

    public static int WholeNumber(string flag, string? text, int unlessGiven, int most)
    {
        if (text is null)
        {
            return unlessGiven;
        }

        return
            int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
            && number >= 1
            && number <= most
            ? number
            : throw new InputException($"{flag} {text}: it must be a whole number from 1 to {most}.");
    }
}
