using System.CommandLine;
using System.Globalization;
using Polyad.Client.Display;
using Polyad.Client.Jobs;
using Polyad.Inputs.Recordings;
using Polyad.Reports;

namespace Polyad.Client.Commands;

internal static class CheckCommand
{
    private const int MostSubjectsNamed = 6;

    public static Command Create()
    {
        var study = CommonOptions.Study();
        var set = CommonOptions.Set();
        var json = CommonOptions.Json();
        PolyadCommand command = new(
            "check",
            "Checks a study and its files' headers, and says what a run would need.",
            "polyad check study.toml"
        )
        {
            study,
            set,
            json,
        };
        command.SetAction(parsed =>
        {
            var prepared = PreparedStudy.Load(parsed.GetRequiredValue(study), parsed.GetValue(set) ?? []);
            var plan = prepared.Plan;
            Terminal.Warn(plan.Warnings);
            if (parsed.GetValue(json))
            {
                StudyJson.WritePlan(prepared.Document.Kind.Name, plan);
                return;
            }

            Terminal.Answer($"{prepared.FileName} is a valid {prepared.Document.Kind.Name} study.\n");
            Terminal.Table([
                ["name", "files", "shape", "axes"],
                .. plan.Tensors.Select(
                    string[] (tensor) =>
                        [
                            tensor.Name,
                            tensor.Files.ToString(CultureInfo.InvariantCulture),
                            string.Join(" x ", tensor.Shape),
                            string.Join(" x ", tensor.Axes),
                        ]
                ),
            ]);
            Array.ForEach(plan.Channels, Describe);
            if (plan.Design.Length > 0)
            {
                Terminal.Answer($"\nDesign:\n  {string.Join("\n  ", plan.Design)}");
            }

            Terminal.Answer($"\nTasks:\n{string.Concat(plan.Tasks.Select(task => $"  {task}\n"))}");
            Terminal.Answer(
                $"Memory: about {Terminal.Bytes(plan.MemoryBytes)}\nDisk: about {Terminal.Bytes(plan.DiskBytes)}"
            );
        });
        return command;
    }

    private static void Describe(ChannelUse use)
    {
        Terminal.Answer($"\nChannels of {Words.List(use.Subjects, MostSubjectsNamed)}:");
        foreach (var (verdict, channels) in use.Rows())
        {
            Terminal.Answer($"  {verdict} ({Words.Number(channels.Length)}): {string.Join(", ", channels)}");
        }
    }
}
