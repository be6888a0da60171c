namespace Polyad.Tasks.Folders;

/// <summary>
/// The length and time that each stored input had when its hash was last checked, so that a submission need not read
/// them all again. A seal lapses, as a failing disk changes neither.
/// </summary>
internal sealed class InputSeals(string root)
{
    private static readonly TimeSpan Life = TimeSpan.FromDays(30);

    public bool IsUnbroken(FileInfo input)
    {
        var seal = new FileInfo(PathOf(input));
        return seal.Exists
            && DateTime.UtcNow - seal.LastWriteTimeUtc < Life
            && File.ReadAllText(seal.FullName) == Describe(input);
    }

    /// <summary>A seal that cannot be written costs only another reading.</summary>
    public void Seal(FileInfo input) =>
        Tidying.Attempt(() =>
        {
            Directory.CreateDirectory(root);
            File.WriteAllText(PathOf(input), Describe(input));
        });

    public void Remove(FileInfo input) => Tidying.Attempt(() => File.Delete(PathOf(input)));

    private static string Describe(FileInfo input) =>
        FormattableString.Invariant($"{input.Length} {input.LastWriteTimeUtc.Ticks}");

    private string PathOf(FileInfo input) => Path.Combine(root, input.Name + ".seal");
}
