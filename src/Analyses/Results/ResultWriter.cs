using Polyad.Analyses.Storage;

namespace Polyad.Analyses.Results;

/// <summary>One file of a results folder, waiting in the store.</summary>
internal sealed record ResultFile(string Path, StoreKey Key);

/// <summary>Collects the files of a results folder.</summary>
internal sealed class ResultWriter(IStore store)
{
    private readonly List<ResultFile> files = [];

    public IReadOnlyList<ResultFile> Files => files;

    public void File(string path, Action<Stream> write) => files.Add(new ResultFile(path, store.PutFile(write)));
}
