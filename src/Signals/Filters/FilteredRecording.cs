using System.Numerics;
using FftFlat;
using Polyad.Numerics;
using Polyad.Numerics.Threading;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Filters;

/// <summary>
/// A recording through a filter, by overlap-save. The tiles lie on a grid fixed to each segment's start, so a sample
/// has the same bits however it is asked for. The latest tiles are kept, as reads usually follow each other.
/// </summary>
internal sealed class FilteredRecording : SegmentedRecording
{
    private const int TilesKept = 2;
    private const int ShortestTransform = 4096;
    private const int ChannelsWorthSharing = 4;

    private readonly int taps;
    private readonly int size;
    private readonly Lazy<Complex[]> spectrum;
    private Tile[] recent = [];

    public FilteredRecording(Recording source, FirFilter filter)
        : base(source, [.. source.Segments])
    {
        taps = filter.Taps.Length;
        var wanted = Math.Min(Math.Max(2L * taps, ShortestTransform), Segments.Max(segment => segment.Length) + taps);
        size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(wanted, 16));
        spectrum = new(() => filter.Spectrum(new RealFourierTransform(size)));
    }

    /// <summary>
    /// The most that reading needs for each channel: the kept tiles, and one being made from its padded input.
    /// </summary>
    public long BytesPerChannel => (TilesKept + 3L) * size * sizeof(double);

    private int TileLength => size - taps + 1;

    protected override void ReadSegment(
        int[] channels,
        int segment,
        long offset,
        int count,
        Span<double> destination,
        int stride
    )
    {
        for (var done = 0; done < count; )
        {
            var (index, within) = Math.DivRem(offset + done, TileLength);
            var tile = Array.Find(recent, tile =>
                tile.Segment == segment && tile.Index == index && tile.Channels.SequenceEqual(channels)
            );
            if (tile is null)
            {
                tile = new Tile(segment, index, channels, Filter(channels, Segments[segment], index * TileLength));
                recent = [tile, .. recent.Take(TilesKept - 1)];
            }

            var length = (int)Math.Min(count - done, TileLength - within);
            for (var row = 0; row < channels.Length; row++)
            {
                tile.Values.Row(row).Slice((int)within, length).CopyTo(destination[(row * stride + done)..]);
            }

            done += length;
        }
    }

    private Matrix Filter(int[] channels, Segment segment, long offset)
    {
        var length = (int)Math.Min(TileLength, segment.Length - offset);
        var input = Source.ReadPadded(channels, segment, offset - taps / 2, length + taps - 1, Edge.Odd);
        var output = new Matrix(channels.Length, length);
        var response = spectrum.Value;
        Parallelism.ForRanges(channels.Length, ChannelsWorthSharing, (first, last) =>
        {
            var transform = new RealFourierTransform(size);
            var buffer = new double[size + 2];
            for (var row = first; row < last; row++)
            {
                // Rounding would turn a flat channel into noise, which later steps could take for a signal.
                if (!input.Row(row).ContainsAnyExcept(input[row, 0]))
                {
                    output.Row(row).Fill(Math.Round(response[0].Real, 9) * input[row, 0]);
                    continue;
                }

                input.Row(row).CopyTo(buffer);
                buffer.AsSpan(input.Columns).Clear();
                var bins = transform.Forward(buffer);
                for (var bin = 0; bin < response.Length; bin++)
                {
                    bins[bin] *= response[bin];
                }

                // The first values have wrapped around, and are dropped.
                transform.Inverse(bins).Slice(taps - 1, length).CopyTo(output.Row(row));
            }
        });
        return output;
    }

    private sealed record Tile(int Segment, long Index, int[] Channels, Matrix Values);
}
