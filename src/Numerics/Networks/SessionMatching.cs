using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Networks;

internal readonly record struct Member(int Session, int Component);

internal sealed record SessionMatch(Member First, Member Second, double Congruence);

/// <summary>
/// Finds the same network in different sessions (Li et al. 2019, eq. 19): by the product of the cosines of its channel
/// and frequency columns, since time courses do not repeat. Unlike the paper's, the matching is one to one.
/// </summary>
internal static class SessionMatching
{
    public const double Consistent = 0.6;

    /// <param name="sessions">For each, its channel and frequency factors.</param>
    public static SessionMatch[] Pairs(IReadOnlyList<Matrix[]> sessions) =>
        [
            .. from first in Enumerable.Range(0, sessions.Count)
            from second in Enumerable.Range(first + 1, sessions.Count - first - 1)
            let congruence = Congruence.OfComponents(sessions[first], sessions[second])

            // A pair too weak to count must not draw a component away from one that does.
            let counted = Matrix.Create(congruence.Rows, congruence.Columns, (row, column) =>
                congruence[row, column] > Consistent ? congruence[row, column] : 0
            )
            from pair in Assignment.Best(counted).Index()
            where pair.Item >= 0 && counted[pair.Index, pair.Item] > 0
            select new SessionMatch(new(first, pair.Index), new(second, pair.Item), counted[pair.Index, pair.Item]),
        ];

    /// <summary>
    /// Joins matched components, the closest pairs first, into networks with at most one member in each session.
    /// Networks found in most sessions come first; an unmatched component is a network of its own.
    /// </summary>
    public static Member[][] Networks(IReadOnlyList<int> ranks, IEnumerable<SessionMatch> matches)
    {
        Member[] members =
        [
            .. ranks.SelectMany(
                (rank, session) => Enumerable.Range(0, rank).Select(component => new Member(session, component))
            ),
        ];
        var networks = members.ToDictionary(member => member, member => new List<Member> { member });
        foreach (var match in matches.OrderByDescending(match => match.Congruence))
        {
            var kept = networks[match.First];
            var joining = networks[match.Second];
            if (
                kept != joining
                && !kept.Select(member => member.Session).Intersect(joining.Select(member => member.Session)).Any()
            )
            {
                kept.AddRange(joining);
                joining.ForEach(member => networks[member] = kept);
            }
        }

        return
        [
            .. members
                .Select(member => networks[member])
                .Distinct()
                .OrderByDescending(network => network.Count)
                .ThenBy(network => network.Average(member => member.Component))
                .Select(network => network.OrderBy(member => member.Session).ToArray()),
        ];
    }
}
