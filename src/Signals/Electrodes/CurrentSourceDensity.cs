using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>
/// The surface Laplacian of a <see cref="SphericalSpline"/>. Values are in µV/cm² on a head of
/// <see cref="HeadRadius"/>, whatever the unit of the positions.
/// </summary>
/// <param name="directions">For each of the source's channels, from the centre of the head.</param>
internal sealed class CurrentSourceDensity(Recording source, IReadOnlyList<Position> directions)
    : DerivedRecording(source)
{
    /// <summary>In centimetres.</summary>
    public const double HeadRadius = 9.5;

    private readonly Lazy<Matrix> weights = new(() => new SphericalSpline(directions).Laplacian(HeadRadius));

    public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
    {
        var potentials = new Matrix(directions.Count, count);
        Source.Read([.. Enumerable.Range(0, directions.Count)], start, count, potentials.Values);
        var rows = weights.Value.SelectRows(channels.ToArray());
        rows.Times(potentials).Values.CopyTo(destination);
    }
}
