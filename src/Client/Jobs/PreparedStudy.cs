using System.Security.Cryptography;
using System.Text;
using Polyad.Analyses;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Numerics;
using Polyad.Numerics.Threading;
using Polyad.Studies;

namespace Polyad.Client.Jobs;

/// <summary>A study that has passed every check that its files' headers allow.</summary>
internal sealed record PreparedStudy(string FileName, StudyDocument Document, DiskFiles Files, StudyPlan Plan)
{
    /// <summary>In place of a study file's path. The study's own paths then start at the working folder.</summary>
    private const string StandardInput = "-";
    private const string StandardInputName = "standard input";

    private const int JobNameLength = 12;
    private const int HashBufferBytes = 1 << 20;
    private const int MostPipedBytes = TomlReader.MostCharacters;

    public string Folder => Files.FullPath("");

    public static PreparedStudy Load(string path, IReadOnlyList<string> overrides)
    {
        var name = path == StandardInput ? StandardInputName : path;
        var text = path == StandardInput ? ReadStandardInput() : TextFile.Read(new DiskFiles(""), path);
        var document = AnalysisCatalog.Parse(text, name, overrides);
        var files = new DiskFiles(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return new PreparedStudy(name, document, files, document.Plan(files));
    }

    /// <summary>
    /// The same study with the same data has the same name, which is how a command finds its job again.
    /// </summary>
    public static string JobOf(JobRequest request)
    {
        var text = string.Join('\0', [request.Study, .. request.Inputs.Select(input => input.Path + input.Sha256)]);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..JobNameLength];
    }

    /// <summary>Reads every input through, for its hash.</summary>
    public JobRequest ToRequest()
    {
        var paths = Files.Opened;
        var inputs = Parallelism.Map(paths.Count, index =>
        {
            using var stream = new BufferedStream(Files.Open(paths[index]), HashBufferBytes);
            return new JobInput(paths[index], Convert.ToHexStringLower(SHA256.HashData(stream)));
        });
        return new JobRequest(Document.Resolved(Files).Identity(), inputs, Document.Kind.Name, FileName, Folder);
    }

    private static string ReadStandardInput()
    {
        using var input = Console.OpenStandardInput();
        var bytes = new byte[MostPipedBytes];
        var length = input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length < bytes.Length
            ? TextFile.Decode(bytes.AsSpan(0, length), StandardInputName)
            : throw new InputException($"{StandardInputName} is too long to be a study. 'polyad init' prints one.");
    }
}
