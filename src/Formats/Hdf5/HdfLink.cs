using Polyad.Formats.Variables;

namespace Polyad.Formats.Hdf5;

/// <summary>A soft link, which names a path in the same file. Only a reader that expects one follows it.</summary>
internal sealed class HdfLink(string target) : OtherVariable(Kind)
{
    public const string Kind = "a link (name its target)";

    public string Target => target;
}
