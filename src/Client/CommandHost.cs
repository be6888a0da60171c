using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using Polyad.Client.Display;
using Polyad.Numerics;
using Polyad.Silo.Gateways;
using Polyad.Silo.Hosting;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Client;

/// <summary>Runs a command, and turns the way that it ends into a message and an exit status.</summary>
internal static class CommandHost
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    private static readonly TimeSpan InterruptPatience = TimeSpan.FromSeconds(2);

    public static async Task<int> RunAsync(RootCommand root, string[] arguments)
    {
        Terminal.UseUtf8();
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((SynchronousCommandLineAction)help.Action!);

        // Response files are off, as a file's name may begin with '@'.
        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        var command = parsed.CommandResult.Command;
        if (parsed.Action is ParseErrorAction)
        {
            var helpCommand = command == root ? "polyad --help" : $"polyad {command.Name} --help";
            Terminal.Error($"{string.Join(" ", parsed.Errors.Select(error => error.Message))} See '{helpCommand}'.");
            return BadInput;
        }

        using var interruption = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                interruption.Token
            );
        }
        catch (Exception) when (interruption.IsCancellationRequested)
        {
            return Interrupted;
        }
        catch (Exception exception)
        {
            return Explain(exception);
        }

        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = true;
            interruption.Cancel();
            if (command is not PolyadCommand { StopsByItself: true })
            {
                _ = Task.Delay(InterruptPatience)
                    .ContinueWith(_ => Environment.Exit(Interrupted), TaskScheduler.Default);
            }
        }
    }

    private static int Explain(Exception exception)
    {
        Terminal.Error(
            exception switch
            {
                InputException or InputChangedException or WorkFailedException or ClusterUnreachableException =>
                    exception.Message,
                IOException or UnauthorizedAccessException =>
                    $"{exception.Message.TrimEnd('.')}. Check that the disk has room and the folder can be written, "
                        + "then give the same command again: finished work is kept.",
                _ => $"Polyad has failed ({exception.GetType().Name}: {exception.Message}). "
                    + "Set POLYAD_DEBUG=1 for details, and please report it.",
            }
        );
        if (Debugging.IsOn)
        {
            Console.Error.WriteLine(exception);
        }

        return exception is InputException or InputChangedException ? BadInput : Failed;
    }

    private sealed class HelpWithExample(SynchronousCommandLineAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var status = help.Invoke(parseResult);
            if (parseResult.CommandResult.Command is PolyadCommand command)
            {
                Console.WriteLine($"Example:\n  {command.Example}\n");
            }

            return status;
        }
    }
}
