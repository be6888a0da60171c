using System.CommandLine;
using System.Text;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Client.Display;
using Polyad.Client.Jobs;
using Polyad.Numerics;

namespace Polyad.Client.Commands;

internal static class DemoCommand
{
    private const string StudyName = "study.toml";
    private const string ResultsName = "results";

    public static Command Create()
    {
        var analysis = CommonOptions.Analysis();
        var overwrite = CommonOptions.Overwrite();
        var threads = CommonOptions.Threads();
        analysis.DefaultValueFactory = _ => "cohort";
        var output = CommonOptions.Out(
            "Where the recordings, the study and its results go. Default: polyad-demo-ANALYSIS."
        );
        PolyadCommand command = new(
            "demo",
            "Simulates recordings with a known answer, and runs a study of them.",
            "polyad demo decode --out my-demo"
        )
        {
            analysis,
            output,
            threads,
            overwrite,
        };
        command.SetAction(
            (parsed, cancellation) =>
            {
                var chosen = AnalysisCatalog.Find(parsed.GetRequiredValue(analysis));
                var threadCount = CommonOptions.ThreadCount(parsed.GetValue(threads));
                var folder = parsed.GetValue(output) ?? "polyad-demo-" + chosen.Name;
                Write(Simulate(chosen), folder, parsed.GetValue(overwrite));
                Terminal.Note($"Wrote simulated recordings and {Path.Combine(folder, StudyName)}");
                var study = PreparedStudy.Load(Path.Combine(folder, StudyName), []);
                return new StudyRunner(
                    study,
                    Path.Combine(folder, ResultsName),
                    parsed.GetValue(overwrite),
                    cancellation
                ).RunEmbeddedAsync(threadCount);
            }
        );
        return command;
    }

    private static Dictionary<string, byte[]> Simulate(IAnalysis analysis)
    {
        Dictionary<string, byte[]> files = [];
        var study = analysis.WriteDemo(
            (path, write) =>
            {
                using var stream = new MemoryStream();
                write(stream);
                files[path] = stream.ToArray();
            }
        );
        files[StudyName] = Encoding.UTF8.GetBytes(study);
        return files;
    }

    private static void Write(Dictionary<string, byte[]> files, string folder, bool overwrite)
    {
        if (!overwrite)
        {
            ResultsFolder.RefuseOtherFiles(folder, files.Keys.Select(path => path.Split('/')[0]).Append(ResultsName));
        }

        var changed = files
            .Select(file => (Path: Path.Combine(folder, file.Key), Bytes: file.Value))
            .Where(file => !File.Exists(file.Path) || !File.ReadAllBytes(file.Path).AsSpan().SequenceEqual(file.Bytes))
            .ToArray();
        if (!overwrite && changed.Select(file => file.Path).FirstOrDefault(File.Exists) is { } edited)
        {
            throw new InputException(
                $"{edited} is not as this demo writes it. Choose another --out, or give --overwrite to set it aside."
            );
        }

        foreach (var (path, bytes) in changed)
        {
            if (File.Exists(path))
            {
                UserFiles.SetAside(path, keepExtension: false);
            }

            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            WholeFile.Write(path, stream => stream.Write(bytes));
        }
    }
}
