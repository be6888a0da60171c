using Polyad.Signals.Electrodes;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Cleaning;

/// <summary>Where channels lie on the scalp. Intracranial contacts and bipolar pairs have no place.</summary>
/// <param name="Directions">From the centre of the head, for splines and neighbours.</param>
/// <param name="Points">On a map whose front is known, for telling the forehead from the rest.</param>
internal sealed record Cap(Position?[] Directions, ScalpPoint?[] Points)
{
    public int Placed => Directions.Count(direction => direction is not null);

    public static Cap Nowhere(int channels) => new(new Position?[channels], new ScalpPoint?[channels]);

    /// <summary>Measured positions win, unless standard names place more channels.</summary>
    public static Cap Of(IReadOnlyList<Channel> channels)
    {
        var points = Scalp.Layout(channels);
        var pairs = channels.Count(channel => ElectrodeSystem.IsPair(channel.Name));
        if (points.All(point => point is null) || 2 * pairs > channels.Count)
        {
            return Nowhere(channels.Count);
        }

        var named = ElectrodeSystem.Locate([.. channels.Select(channel => channel.Name)]);
        Position[] measured = [.. channels.Select(channel => channel.Position).OfType<Position>()];
        if (measured.Length >= named.Count(site => site is not null) && Scalp.FitSphere(measured) is var (centre, _))
        {
            return new Cap([.. channels.Select(channel => (channel.Position - centre)?.Unit())], points);
        }

        return new Cap(named, points);
    }

    /// <summary>The placed candidates nearest to a placed channel, without itself.</summary>
    public int[] Nearest(int channel, IEnumerable<int> candidates, int count) =>
        [
            .. candidates
                .Where(other => other != channel && Directions[other] is not null)
                .OrderByDescending(other => Directions[other]!.Value.Dot(Directions[channel]!.Value))
                .Take(count),
        ];
}
