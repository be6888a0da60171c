using System.Text.RegularExpressions;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

internal enum ElectrodeRole
{
    None,
    Scalp,

    /// <summary>One of a numbered series: a depth shaft, a strip, a grid or a numbered cap.</summary>
    Contact,

    /// <summary>A numbered input that a scalp amplifier has left over, such as X1 or EXG3.</summary>
    Spare,
}

/// <param name="Bare">Its name in capitals, without the amplifier's prefix and the reference.</param>
/// <param name="Series">The text on both sides of its number; null if it has no number.</param>
internal sealed record Electrode(string Bare, ElectrodeRole Role, string? Series, int Number);

/// <summary>
/// Sorts a recording's channels into scalp sites, shafts and spare inputs. A name cannot tell alone, since C3 is both a
/// site and the third contact of shaft C, so each series of numbers is judged by the others in the file.
/// </summary>
internal static partial class ChannelGroups
{
    /// <summary>The 10-20 system has three sites on the midline, so more of them mean a denser cap.</summary>
    private const int MidlineSitesOfACap = 4;

    /// <summary>
    /// Depth recordings often have a few scalp electrodes too, and there X is a shaft like any other.
    /// </summary>
    private const int SitesOfAScalpRecording = 8;

    private const int FewestWithOneReference = 3;

    public static Electrode[] Of(IReadOnlyList<string> names)
    {
        Electrode[] all = [.. BareNames(names).Select(Parse)];
        var series = all.Where(item => item.Series is not null).GroupBy(item => item.Series!).ToArray();
        var shafts = Shafts(series, all.Count(item => item.Series is null && IsSite(item)));
        var repeated = all.CountBy(item => item.Bare)
            .Where(name => name.Value > 1)
            .Select(name => name.Key)
            .ToHashSet();

        // Nihon Kohden can have both "EEG C3-Ref" on the scalp and "POL C3" on a shaft.
        bool IsOnScalp(Electrode item, int index) =>
            IsSite(item)
            && (
                item.Series is null
                || !shafts.Contains(item.Series)
                || (
                    repeated.Contains(item.Bare)
                    && Channel.Key(names[index]).StartsWith("EEG", StringComparison.Ordinal)
                )
            );

        bool[] onScalp = [.. all.Select(IsOnScalp)];
        var sites = onScalp.Count(isSite => isSite);
        var hasSpares = sites >= SitesOfAScalpRecording || (sites > 0 && shafts.All(IsSpare));
        return
        [
            .. all.Select((item, index) => item with { Role = onScalp[index] ? ElectrodeRole.Scalp : RoleOf(item) }),
        ];

        ElectrodeRole RoleOf(Electrode item) =>
            item.Series switch
            {
                null => ElectrodeRole.None,
                var name when hasSpares && IsSpare(name) => ElectrodeRole.Spare,
                var name when shafts.Contains(name) => ElectrodeRole.Contact,
                _ => ElectrodeRole.None,
            };
    }

    /// <summary>In capitals, without a prefix such as "EEG " or "POL ", or an ending such as "-Ref".</summary>
    public static string Bare(string name) =>
        Channel.Key(KnownReference().Replace(KnownPrefix().Replace(Channel.Key(name), ""), ""));

    /// <summary>
    /// Without the prefixes and references that are known, and those that the channels are seen to share.
    /// </summary>
    private static string[] BareNames(IReadOnlyList<string> names)
    {
        string[] bare = [.. names.Select(Bare)];
        bare = Without(bare, AnyReference(), sharing => sharing.Count() >= FewestWithOneReference);
        return Without(bare, AnyPrefix(), sharing =>
            sharing.DistinctBy(name => Parse(name).Series ?? name).Count() > 1
        );
    }

    /// <summary>Removes each affix that passes the test, unless channels would then have the same name.</summary>
    private static string[] Without(string[] names, Regex affix, Func<IEnumerable<string>, bool> isShared)
    {
        string[] found = [.. names.Select(name => affix.Match(name).Value)];
        var shared = found
            .Zip(names)
            .Where(pair => pair.First.Length > 0)
            .GroupBy(pair => pair.First, pair => pair.Second)
            .Where(group => isShared(group))
            .Select(group => group.Key)
            .ToHashSet();
        string[] shorter =
        [
            .. names.Select((name, index) => shared.Contains(found[index]) ? affix.Replace(name, "") : name),
        ];
        return shorter.Distinct().Count() == names.Distinct().Count() ? shorter : names;
    }

    private static Electrode Parse(string bare)
    {
        if (Numbered().Match(bare) is not { Success: true } match)
        {
            return new Electrode(bare, ElectrodeRole.None, null, -1);
        }

        var series = $"{match.Groups[1].Value.TrimEnd(' ', '_', '-')}#{match.Groups[3].Value}";
        return new Electrode(bare, ElectrodeRole.None, series, int.Parse(match.Groups[2].ValueSpan, provider: null));
    }

    private static HashSet<string> Shafts(IGrouping<string, Electrode>[] series, int midlineSites)
    {
        var ofSites = series.ToLookup(group => group.All(IsSite));
        var certain = ofSites[false].Where(group => group.Count() > 1).Select(group => group.Key).ToHashSet();
        var hasDepth = certain.Any(name => !IsSpare(name));
        var hasLateralSites = ofSites[true].Any(group => !HasThreeInARow(group) && IsLateralRow(group));
        var hasScalp = midlineSites > 0 || hasLateralSites;

        bool IsShaft(IGrouping<string, Electrode> group)
        {
            if (!HasThreeInARow(group))
            {
                return !hasScalp && (hasDepth || ofSites[true].Any(HasThreeInARow));
            }

            // Caps list a row from one ear to the other, and shafts count up. T3 to T6 count up on the scalp too.
            var numbers = group.Select(item => item.Number).ToArray();
            var looksLikeScalp =
                midlineSites >= MidlineSitesOfACap
                || !numbers.SequenceEqual(numbers.Order())
                || (group.Key == "T#" && hasLateralSites);
            var sharesNamesWithSites = numbers.Distinct().Count() < numbers.Length;
            return !hasScalp || sharesNamesWithSites || (hasDepth && !looksLikeScalp);
        }

        return [.. certain, .. ofSites[true].Where(IsShaft).Select(group => group.Key)];
    }

    /// <summary>Such as F3 and F4, or Fp1 and Fp2: no shaft is numbered so.</summary>
    private static bool IsLateralRow(IGrouping<string, Electrode> group) =>
        group.Key is "FP#" or "O#" || group.All(item => item.Number > 2);

    private static bool HasThreeInARow(IEnumerable<Electrode> series)
    {
        var numbers = series.Select(item => item.Number).ToHashSet();
        return numbers.Any(number => numbers.Contains(number + 1) && numbers.Contains(number + 2));
    }

    private static bool IsSite(Electrode item) => ElectrodeSystem.Find(item.Bare) is not null;

    private static bool IsSpare(string series) => series is "X#" or "EXG#" or "EX#" or "EXT#" or "BIP#" or "SPARE#";

    [GeneratedRegex(@"^(?:(?:[SI]?EEG|POL|ECOG|RAW)[ _:.-]+)+(?=[A-Z])")]
    private static partial Regex KnownPrefix();

    [GeneratedRegex(@"(?<=.)[ _:-]+(?:REF[0-9]?|LE|AR|AVG?|CAR|A1A2)$")]
    private static partial Regex KnownReference();

    [GeneratedRegex(@"^[A-Z][A-Z0-9]*[ _:.]+(?=[A-Z]+'?[ _]?[0-9]+$|[A-Z]{1,3}Z$)")]
    private static partial Regex AnyPrefix();

    [GeneratedRegex(@"(?<=[0-9Z'])-[A-Z]+[0-9]*$")]
    private static partial Regex AnyReference();

    [GeneratedRegex("^(.*?)([0-9]{1,6})([^0-9]*)$")]
    private static partial Regex Numbered();
}
