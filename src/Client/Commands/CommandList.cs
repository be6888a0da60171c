using System.CommandLine;

namespace Polyad.Client.Commands;

internal static class CommandList
{
    public static RootCommand Create() =>
        new(
            "Takes EEG, SEEG and ECoG recordings to interpretable tensor components and a report. "
                + "Start with 'polyad demo'."
        )
        {
            DemoCommand.Create(),
            InitCommand.Create(),
            CheckCommand.Create(),
            RunCommand.Create(),
            InspectCommand.Create(),
            ConvertCommand.Create(),
            PredictCommand.Create(),
            JobCommands.Jobs(),
            JobCommands.Status(),
            JobCommands.Results(),
            JobCommands.Cancel(),
            JobCommands.Delete(),
            SiloCommand.Create(),
            CertificatesCommand.Create(),
            CompletionCommand.Create(),
        };
}
