using System.IO.Hashing;
using System.Text;
using Polyad.Analyses;
using Polyad.Analyses.Results;

namespace Polyad.Silo.Gateways;

/// <summary>A release, as a gateway and its clients compare them.</summary>
/// <param name="Name">Its version, and a hash of all that tells its results from another's.</param>
/// <param name="Protocol">A client works with any gateway that has the same one.</param>
internal sealed record Release(string? Name, byte Protocol)
{
    /// <summary>
    /// Raise it when a client needs a call that earlier silos lack, or when a call that earlier clients make changes.
    /// A new field in a message needs no new protocol if it can be ignored.
    /// </summary>
    public const byte OwnProtocol = 1;

    public static Release Own { get; } = new($"{Summary.Version}+{Hash(StudyWorkflows.Instance.Release)}", OwnProtocol);

    /// <summary>That of a gateway from before they told theirs.</summary>
    public static Release Untold { get; } = new(null, Protocol: 1);

    public override string ToString() => Name is null ? "an earlier Polyad" : $"Polyad {Name}";

    private static string Hash(string text) => Convert.ToHexStringLower(XxHash32.Hash(Encoding.UTF8.GetBytes(text)));
}
