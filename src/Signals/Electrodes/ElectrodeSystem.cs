using System.Text.RegularExpressions;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>
/// The 10-20, 10-10 and 10-5 systems (Oostenveld and Praamstra 2001) on the unit sphere, with Cz at the pole and Fpz,
/// T7, Oz and T8 on the equator. Each row is the circle through its midline site and its two equatorial ones, cut
/// evenly.
/// </summary>
internal static partial class ElectrodeSystem
{
    // A step of 5% is 11.25° along the midline, and 9° around the equator.
    private const double MidlineStep = Math.PI / 16;
    private const double RingStep = Math.PI / 20;
    private const int StepsToEquator = 8;

    // csharpier-ignore
    private static readonly string[] Rows =
    [
        "AFp", "AF", "AFF", "F", "FFC", "FC", "FCC", "C", "CCP", "CP", "CPP", "P", "PPO", "PO", "POO",
    ];
    private static readonly Dictionary<string, Position> Sites = Build();

    /// <summary>
    /// The site of a label such as "C3..", "T3" or "EEG Fp1-Ref"; midway for a bipolar pair; null if it names none.
    /// </summary>
    public static Position? Find(string label)
    {
        var parts = Decoration().Replace(Channel.Key(label), "").Split('-').Select(Channel.Key).ToArray();
        if (parts.Length > 2 || !Sites.TryGetValue(parts[0], out var first))
        {
            return null;
        }

        if (parts.Length == 1)
        {
            return first;
        }

        // Opposite sites have no point midway.
        return Sites.TryGetValue(parts[1], out var second) && (first + second).Length() > 0.1
            ? (first + second).Unit()
            : null;
    }

    /// <summary>
    /// A site for each label that has one, or none at all unless most have: depth contacts and numbered caps are also
    /// called A1, C3 or P4, and lie elsewhere.
    /// </summary>
    public static Position?[] Locate(IReadOnlyList<string> labels)
    {
        Position?[] sites = [.. labels.Select(Find)];
        return 4 * sites.Count(site => site is not null) >= 3 * sites.Length && !IsNumberedInRuns(labels)
            ? sites
            : new Position?[sites.Length];
    }

    /// <summary>Whether a label such as "Fp1-F7" is the difference of two sites on the scalp.</summary>
    public static bool IsPair(string label) =>
        Decoration().Replace(Channel.Key(label), "").Split('-') is [var first, var second]
        && Sites.ContainsKey(Channel.Key(first))
        && Sites.ContainsKey(Channel.Key(second));

    // Contacts along a shaft: every label numbered, and each prefix counting up from about 1, perhaps without a few bad
    // contacts.
    private static bool IsNumberedInRuns(IReadOnlyList<string> labels)
    {
        var contacts = labels.Select(label => Contact().Match(Decoration().Replace(Channel.Key(label), ""))).ToArray();
        return contacts.All(match => match.Success)
            && contacts
                .GroupBy(match => match.Groups[1].Value, match => int.Parse(match.Groups[2].ValueSpan, provider: null))
                .All(shaft =>
                    shaft.Count() >= 4 && shaft.SequenceEqual(shaft.Order()) && 10 * shaft.Count() >= 7 * shaft.Last()
                );
    }

    private static Dictionary<string, Position> Build()
    {
        Dictionary<string, Position> sites = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, row) in Rows.Index())
        {
            var behindCz = index - Rows.Length / 2;
            var midline = At(Math.Abs(behindCz) * MidlineStep, behindCz < 0 ? 0 : Math.PI);
            var azimuth = Math.PI / 2 + behindCz * RingStep;
            sites[row + "z"] = midline;
            for (var step = 1; step <= StepsToEquator + 2; step++)
            {
                var site =
                    step < StepsToEquator
                        ? AlongRow(midline, At(Math.PI / 2, azimuth), (double)step / StepsToEquator)
                        : At(step * MidlineStep, azimuth);
                AddPair(row, step, site);
                if (step >= StepsToEquator - 1)
                {
                    AddPair(row.Replace('C', 'T'), step, site);
                }
            }
        }

        foreach (var (below, (front, back)) in new[] { ("Fp", "O"), ("NFp", "OI"), ("N", "I") }.Index())
        {
            var polar = Math.PI / 2 + below * MidlineStep;
            sites[front + "z"] = At(polar, 0);
            sites[back + "z"] = At(polar, Math.PI);
            for (var step = 1; step <= 2; step++)
            {
                AddPair(front, step, At(polar, step * RingStep));
                AddPair(back, step, At(polar, Math.PI - step * RingStep));
            }
        }

        (string Old, string New)[] aliases =
        [
            ("T3", "T7"),
            ("T4", "T8"),
            ("T5", "P7"),
            ("T6", "P8"),
            ("T1", "FT9"),
            ("T2", "FT10"),
            ("O9", "I1"),
            ("O10", "I2"),
            ("M1", "TP9"),
            ("M2", "TP10"),
            ("A1", "T9"),
            ("A2", "T10"),
        ];
        foreach (var (old, current) in aliases)
        {
            sites[old] = sites[current];
        }

        return sites;

        // Going outwards on the left: 1h, 1, 3h, 3, ...; the even numbers mirror them.
        void AddPair(string row, int step, Position left)
        {
            var odd = (step - 1) / 2 * 2 + 1;
            var half = step % 2 == 1 ? "h" : "";
            sites[FormattableString.Invariant($"{row}{odd}{half}")] = left;
            sites[FormattableString.Invariant($"{row}{odd + 1}{half}")] = left with { X = -left.X };
        }
    }

    /// <param name="azimuth">From the nose towards the left ear.</param>
    private static Position At(double polar, double azimuth) =>
        new(-Math.Sin(polar) * Math.Sin(azimuth), Math.Sin(polar) * Math.Cos(azimuth), Math.Cos(polar));

    /// <summary>
    /// A fraction of the way from the midline to the left end, on the circle that also passes through the right end.
    /// </summary>
    private static Position AlongRow(Position midline, Position left, double fraction)
    {
        var up = (midline - left with { X = 0 }).Unit();
        var radius = midline.Dot(up);
        var centre = midline - radius * up;
        var angle = fraction * Math.Atan2(-left.X, (left - centre).Dot(up));
        return centre + radius * Math.Cos(angle) * up + new Position(-radius * Math.Sin(angle), 0, 0);
    }

    [GeneratedRegex(@"^(?:EEG[ _:.-]*|POL |RAW_)|[ _-]+(REF|LE|AR|AVG|AV|CAR|A1|A2|M1|M2|A1A2)$")]
    private static partial Regex Decoration();

    [GeneratedRegex("^([A-Z]+)([0-9]{1,6})$")]
    private static partial Regex Contact();
}
