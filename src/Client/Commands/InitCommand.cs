using System.CommandLine;
using Polyad.Analyses.Catalog;
using Polyad.Studies;

namespace Polyad.Client.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var analysis = CommonOptions.Analysis();
        PolyadCommand command = new(
            "init",
            "Prints a commented study file to start from.",
            "polyad init cohort > study.toml"
        )
        {
            analysis,
        };
        command.SetAction(parsed =>
            Console.Out.Write(StudyTemplate.For(AnalysisCatalog.Find(parsed.GetRequiredValue(analysis))))
        );
        return command;
    }
}
