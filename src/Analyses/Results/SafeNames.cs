using System.Text.RegularExpressions;

namespace Polyad.Analyses.Results;

/// <summary>
/// Gives each of the users' names a file name that is its own on Linux, macOS and Windows, and stays in its folder.
/// </summary>
internal sealed partial class SafeNames
{
    private const int Longest = 64;

    private readonly OrderedDictionary<string, string> given = [];
    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyDictionary<string, string> Given => given;

    /// <summary>
    /// The name itself where it can be. A changed name ends in +1, +2, ..., which no unchanged one can.
    /// </summary>
    public string Of(string name)
    {
        if (given.TryGetValue(name, out var known))
        {
            return known;
        }

        var stem = string.Concat(
                name.Take(Longest)
                    .Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '.' or ' ' ? letter : '_')
            )
            .Trim('.', ' ');
        stem = stem.Length == 0 || Reserved().IsMatch(stem) ? "_" + stem : stem;
        var safe = stem;
        for (var number = 1; (safe == stem && stem != name) || !taken.Add(safe); number++)
        {
            safe = FormattableString.Invariant($"{stem}+{number}");
        }

        return given[name] = safe;
    }

    // Windows takes these for devices, whatever their ending.
    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|COM\d|LPT\d) *(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Reserved();
}
