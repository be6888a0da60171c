using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.VisualBasic.FileIO;
using Polyad.Analyses.Catalog;
using Polyad.Formats.Sources;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Tests;

/// <summary>A study file planned and run as the command would, with its results folder kept in memory.</summary>
internal sealed record StudyRun(JobResult Result, IStore Store)
{
    public IEnumerable<string> Paths => Result.Files.Select(file => file.Path);

    public JsonElement Summary => JsonSerializer.Deserialize<JsonElement>(Bytes("summary.json"));

    /// <param name="folder">Where the study's paths start.</param>
    public static async Task<StudyRun> OfAsync(string toml, string? folder = null, params string[] overrides)
    {
        var document = AnalysisCatalog.Parse(toml, "study.toml", overrides);
        var files = new DiskFiles(folder ?? AppContext.BaseDirectory);
        document.Plan(files);
        return await OfAsync(document, TestJobs.Create(files), InputsOf(files));
    }

    public static async Task<StudyRun> OfAsync(StudyDocument document, Job job, params InputFile[] inputs) =>
        new(await StudyJob.RunAsync(document, job, inputs), job.Store);

    public static InputFile[] InputsOf(DiskFiles files) =>
        [
            .. files.Opened.Select(path => new InputFile(
                path,
                Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(files.FullPath(path))))
            )),
        ];

    public byte[] Bytes(string path) => Store.ReadFile(Result.Files.Single(file => file.Path == path).Key);

    public string Text(string path) => Encoding.UTF8.GetString(Bytes(path));

    /// <summary>The rows of a table, each by its columns' names.</summary>
    public Dictionary<string, string>[] Csv(string path)
    {
        using var parser = new TextFieldParser(new MemoryStream(Bytes(path)))
        {
            Delimiters = [","],
            TrimWhiteSpace = false,
        };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    public void SaveTo(string folder)
    {
        foreach (var path in Paths)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, path))!);
            File.WriteAllBytes(Path.Combine(folder, path), Bytes(path));
        }
    }
}
