using Polyad.Grains.Interfaces.Jobs;
using Spectre.Console;

namespace Polyad.Client.Display;

/// <summary>A job's stages: bars with the time left on a terminal, and plain lines anywhere else.</summary>
internal sealed class ProgressDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    private readonly TimeProvider time = TimeProvider.System;
    private readonly Dictionary<string, (long Time, double Done)> firstSeen = [];
    private readonly Dictionary<string, (long Time, StageStatus Stage)> lastLine = [];
    private readonly Dictionary<string, ProgressTask> bars = [];

    /// <summary>Shows what <paramref name="follow"/> reports until it ends.</summary>
    public static Task<T> ShowAsync<T>(Func<Action<StageStatus[]>, Task<T>> follow)
    {
        var display = new ProgressDisplay();
        return Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb"
            ? follow(stages => Array.ForEach(stages, display.WriteLine))
            : display.ShowBarsAsync(follow);
    }

    private static IAnsiConsole StandardError() =>
        AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(Console.Error),
                Interactive = InteractionSupport.Yes,
                Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
            }
        );

    private Task<T> ShowBarsAsync<T>(Func<Action<StageStatus[]>, Task<T>> follow) =>
        StandardError()
            .Progress()
            .Columns(
                new ProgressBarColumn { Width = 24 },
                new PercentageColumn(),
                new TaskDescriptionColumn { Alignment = Justify.Left }
            )
            .StartAsync(context => follow(stages => Array.ForEach(stages, stage => DrawBar(context, stage))));

    private void DrawBar(ProgressContext context, StageStatus stage)
    {
        if (!bars.TryGetValue(stage.Stage, out var bar))
        {
            bars[stage.Stage] = bar = context.AddTask(Markup.Escape(stage.Stage));
        }

        bar.MaxValue = stage.Total;
        bar.Value = stage.Done;
        bar.Description = Markup.Escape(stage.Stage + TimeLeft(stage));
    }

    private void WriteLine(StageStatus stage)
    {
        var finished = stage.Done >= stage.Total;
        if (lastLine.TryGetValue(stage.Stage, out var last))
        {
            var justFinished = finished && last.Stage.Done < last.Stage.Total;
            if (last.Stage == stage || (time.GetElapsedTime(last.Time) < LineInterval && !justFinished))
            {
                return;
            }
        }

        lastLine[stage.Stage] = (time.GetTimestamp(), stage);
        var state = finished
            ? "done"
            : FormattableString.Invariant($"{Math.Floor(100 * stage.Done / stage.Total)}%{TimeLeft(stage)}");
        Terminal.Note($"{stage.Stage}: {state}");
    }

    /// <summary>
    /// At the pace seen so far. A fit's share counts its sweeps against their limit, so it often ends sooner.
    /// </summary>
    private string TimeLeft(StageStatus stage)
    {
        if (stage.Done > 0)
        {
            firstSeen.TryAdd(stage.Stage, (time.GetTimestamp(), stage.Done));
        }

        if (!firstSeen.TryGetValue(stage.Stage, out var first) || stage.Done <= first.Done || stage.Done >= stage.Total)
        {
            return "";
        }

        var seconds =
            time.GetElapsedTime(first.Time).TotalSeconds * (stage.Total - stage.Done) / (stage.Done - first.Done);
        return $", about {Terminal.Duration(TimeSpan.FromSeconds(Math.Min(seconds, 1e9)))} left";
    }
}
