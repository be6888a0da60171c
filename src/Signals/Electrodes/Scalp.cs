using Polyad.Numerics;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>
/// A point on a map of the head seen from above: x to the right ear, y to the nose, and Fpz, T7, Oz and T8 at radius 1.
/// </summary>
internal readonly record struct ScalpPoint(double X, double Y);

/// <summary>Electrodes on a spherical head.</summary>
internal static class Scalp
{
    private const double MostRadialSpread = 0.15;

    /// <summary>Points with less than this share of their variance in the thinnest direction lie in a plane.</summary>
    private const double LeastThickness = 0.01;

    /// <summary>In radii. Points whose mean lies farther from the centre cover only a patch of the sphere.</summary>
    private const double FarthestMean = 0.8;

    /// <summary>
    /// Each label's place on a scalp map, null where unknown; all are null when the labels are not those of a scalp
    /// system.
    /// </summary>
    public static ScalpPoint?[] Layout(IReadOnlyList<string> labels) =>
        [.. ElectrodeSystem.Locate(labels).Select(site => site is { } known ? Project(known) : (ScalpPoint?)null)];

    /// <summary>
    /// From the positions that the study gives, else by standard names, else from those in the file. Positions must
    /// cover a head.
    /// </summary>
    public static ScalpPoint?[] Layout(IReadOnlyList<Channel> channels)
    {
        var named = Layout([.. channels.Select(channel => channel.Name)]);
        Position[] measured = [.. channels.Select(channel => channel.Position).OfType<Position>()];
        var namesWin = named.Any(point => point is not null) && !channels.Any(channel => channel.IsPlacedByUser);
        if (namesWin || 4 * measured.Length < 3 * channels.Count || FitSphere(measured) is not var (centre, _))
        {
            return named;
        }

        return
        [
            .. channels.Select(channel =>
                channel.Position is { } position ? Project(position - centre) : (ScalpPoint?)null
            ),
        ];
    }

    /// <summary>The azimuthal equidistant projection of a direction from the head's centre.</summary>
    public static ScalpPoint Project(Position direction)
    {
        var across = double.Hypot(direction.X, direction.Y);
        var radius = Math.Atan2(across, direction.Z) / (Math.PI / 2);
        return across > 0 ? new ScalpPoint(radius * direction.X / across, radius * direction.Y / across) : default;
    }

    /// <summary>
    /// The least-squares sphere; null unless the points lie near it and spread around it, as no grid or shaft does.
    /// </summary>
    public static (Position Centre, double Radius)? FitSphere(IReadOnlyList<Position> points)
    {
        if (points.Count < 4)
        {
            return null;
        }

        // About the mean, |p - c|² = r² is linear in c: 2 p·c = |p|² - mean |p|².
        var mean = 1.0 / points.Count * points.Aggregate((sum, point) => sum + point);
        Position[] centred = [.. points.Select(point => point - mean)];
        var spread = centred.Average(point => point.Dot(point));
        var design = Matrix.FromRows([.. centred.Select(point => new[] { 2 * point.X, 2 * point.Y, 2 * point.Z })]);
        var variances = SymmetricEigen.Values(design.TransposeTimes(design));
        if (!(variances[2] > LeastThickness * variances[0]))
        {
            return null;
        }

        var squares = Matrix.Create(centred.Length, 1, (row, _) => centred[row].Dot(centred[row]) - spread);
        var solution = PseudoInverse.Of(design).Times(squares);
        var centre = new Position(solution[0, 0], solution[1, 0], solution[2, 0]);
        var radius = Math.Sqrt(spread + centre.Dot(centre));
        var misfit = Math.Sqrt(centred.Average(point => Math.Pow((point - centre).Length() - radius, 2)));
        var isHead = misfit < MostRadialSpread * radius && centre.Length() < FarthestMean * radius;
        return isHead ? (mean + centre, radius) : null;
    }
}
