using System.Text.RegularExpressions;
using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Content;

/// <summary>
/// Finds a channel such as A2-A1, which a scalp amplifier records so that its reference can be changed later. On a
/// depth electrode the same name is a pair of contacts.
/// </summary>
internal static partial class ReferenceLeads
{
    public static HashSet<string> Among(IReadOnlyList<string> names)
    {
        string[] leads = [.. names.Where(name => EarDifference().IsMatch(Channel.Key(name)))];
        if (leads.Length == 0)
        {
            return [];
        }

        string[] others = [.. names.Except(leads).Select(Channel.Key)];
        var hasScalp = others.Any(name => ElectrodeSystem.Find(name) is not null && !FirstContacts().IsMatch(name));
        var shafts = others.Select(name => ThirdContact().Match(name).Groups[1].Value).ToHashSet();
        bool IsOnShaft(string lead) => shafts.Contains(EarDifference().Match(Channel.Key(lead)).Groups[1].Value);
        return hasScalp ? [.. leads.Where(lead => !IsOnShaft(lead))] : [];
    }

    [GeneratedRegex(@"^(?:(?:EEG|POL)[ _:.-]*)?([AM])[12] ?[-+:/] ?[AM][12]$")]
    private static partial Regex EarDifference();

    /// <summary>Such as C1-C2, which is a pair of sites too, but far more often the tip of a shaft.</summary>
    [GeneratedRegex(@"([A-Z]+)(?:1-\1[2]|2-\1[3])$")]
    private static partial Regex FirstContacts();

    [GeneratedRegex(@"(?<![A-Z'])([AM])0?[3-9](?![0-9])")]
    private static partial Regex ThirdContact();
}
