using System.CommandLine;
using Polyad.Client;
using Polyad.Client.Commands;

RootCommand root = new("Takes EEG, SEEG and ECoG recordings to interpretable tensor components and a report. Start with 'polyad demo'.")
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
return await CommandHost.RunAsync(root, args);
