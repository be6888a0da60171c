namespace Polyad.Tasks.Storage;

/// <summary>
/// The folder or bucket in which a store lies. A few short notes beside the files say which store it is, and show that
/// it can be written.
/// </summary>
internal interface IStorePlace
{
    /// <summary>As <c>--store</c> gives it.</summary>
    string Name { get; }

    /// <summary>Null if there is none of that name.</summary>
    Task<string?> ReadNoteAsync(string name);

    Task WriteNoteAsync(string name, string text);
}
