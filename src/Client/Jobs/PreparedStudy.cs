using System.Security.Cryptography;
using System.Text;
using Polyad.Analyses;
using Polyad.Analyses.Catalog;
using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Grains.Interfaces.Jobs;
using Polyad.Numerics.Threading;
using Polyad.Studies;

namespace Polyad.Client.Jobs;

/// <summary>A study that has passed every check that its files' headers allow.</summary>
internal sealed record PreparedStudy(string FileName, StudyDocument Document, DiskFiles Files, StudyPlan Plan)
{
    private const int JobNameLength = 12;
    private const int HashBufferBytes = 1 << 20;

    public string Folder => Files.FullPath("");

    public static PreparedStudy Load(string path, IReadOnlyList<string> overrides)
    {
        var document = AnalysisCatalog.Parse(TextFile.Read(new DiskFiles(""), path), path, overrides);
        var files = new DiskFiles(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return new PreparedStudy(path, document, files, document.Plan(files));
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
}
