using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>Channels that are made from a recording's own by fixed weights, sample by sample.</summary>
/// <param name="Outputs">Each replaces the recording's channel of that name, or is added if it has none.</param>
/// <param name="Weights">Outputs x inputs.</param>
internal sealed record ChannelMix(Channel[] Outputs, string[] Inputs, Matrix Weights)
{
    /// <summary>Without the rows that change nothing, and without the channels that the rest do not need.</summary>
    /// <param name="weights">Channels x channels.</param>
    public static ChannelMix Of(Channel[] channels, Matrix weights)
    {
        int[] all = [.. Enumerable.Range(0, channels.Length)];
        int[] changed = [.. all.Where(row => all.Any(column => weights[row, column] != (row == column ? 1 : 0)))];
        int[] needed = [.. all.Where(column => changed.Any(row => weights[row, column] != 0))];
        return new ChannelMix(
            [.. changed.Select(row => channels[row])],
            [.. needed.Select(column => channels[column].Name)],
            Matrix.Create(changed.Length, needed.Length, (row, column) => weights[changed[row], needed[column]])
        );
    }

    public Recording Apply(Recording source) => Outputs.Length == 0 ? source : new Mixed(source, this);

    private sealed class Mixed : DerivedRecording
    {
        private readonly ChannelMix mix;
        private readonly int[] inputs;

        /// <summary>For each channel its row of the weights, or -1.</summary>
        private readonly int[] rows;

        public Mixed(Recording source, ChannelMix mix)
            : base(source)
        {
            this.mix = mix;
            Channels = [.. source.Channels, .. mix.Outputs.ExceptBy(source.Channels.Select(Key), Key)];
            string[] keys = [.. Channels.Select(Key)];
            string[] outputs = [.. mix.Outputs.Select(Key)];
            inputs = [.. mix.Inputs.Select(name => Array.IndexOf(keys, Channel.Key(name)))];
            rows = [.. keys.Select(key => Array.IndexOf(outputs, key))];
        }

        public override IReadOnlyList<Channel> Channels { get; }

        public override void Read(ReadOnlySpan<int> channels, long start, int count, Span<double> destination)
        {
            var wanted = channels.ToArray();
            int[] made = [.. wanted.Select(channel => rows[channel]).Where(row => row >= 0)];
            int[] read = [.. (made.Length > 0 ? inputs : []).Union(wanted.Where(channel => rows[channel] < 0))];
            using var raw = new Rented<double>(read.Length, count);
            if (read.Length > 0)
            {
                Source.Read(read, start, count, raw.Values.Span);
            }

            using var mixed = new Rented<double>(made.Length, count);
            if (made.Length > 0)
            {
                Product.Multiply(mix.Weights.SelectRows(made).View, raw.View.SliceRows(0, inputs.Length), mixed.View);
            }

            var next = 0;
            foreach (var (place, channel) in wanted.Index())
            {
                var values = rows[channel] >= 0 ? mixed.Row(next++) : raw.Row(Array.IndexOf(read, channel));
                values.CopyTo(destination[(place * count)..]);
            }
        }

        private static string Key(Channel channel) => Channel.Key(channel.Name);
    }
}
