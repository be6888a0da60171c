using Polyad.Numerics;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.LinearAlgebra;
using Polyad.Numerics.Threading;

namespace Polyad.Signals.Cleaning;

/// <summary>
/// How well each placed channel is predicted by least squares from its nearest good neighbours. Unlike a spline, the
/// fit adapts to the spacing of the cap and to its rim.
/// </summary>
/// <param name="Correlations">Channel x window, between a channel and its prediction.</param>
/// <param name="Residuals">Channel x window: the root mean square of what is not predicted.</param>
internal sealed record NeighbourFit(Matrix Correlations, Matrix Residuals)
{
    private const int Neighbours = 6;
    private const double LeastVariance = 1e-6;

    public static NeighbourFit Of(Windows signals, Cap cap, int[] good)
    {
        var gram = BalancedGram(signals, good);
        var fit = new NeighbourFit(new Matrix(gram.Rows, signals.Count), new Matrix(gram.Rows, signals.Count));
        Parallelism.For(cap.Directions.Length, channel =>
        {
            if (cap.Directions[channel] is not null)
            {
                fit.Predict(signals, gram, channel, cap.Nearest(channel, good, Neighbours));
            }
        });
        return fit;
    }

    /// <summary>For channels with no place: each one's largest correlation with any other of the candidates.</summary>
    public static double[] BestCorrelations(Windows signals, int[] candidates)
    {
        var gram = BalancedGram(signals, candidates);
        return
        [
            .. Enumerable
                .Range(0, gram.Rows)
                .Select(channel => candidates.Where(other => other != channel).Max(other => Between(channel, other))),
        ];

        double Between(int a, int b) => gram[a, b] == 0 ? 0 : Math.Abs(gram[a, b]) / Math.Sqrt(gram[a, a] * gram[b, b]);
    }

    /// <summary>Every window counts alike, so that a few loud ones cannot decide the weights.</summary>
    private static Matrix BalancedGram(Windows signals, int[] good)
    {
        var channels = signals.Values.Rows;
        var gram = new Matrix(channels, channels);
        var scratch = new Matrix(channels, channels);
        foreach (var (window, size) in Windows.AcrossChannels(signals.Amplitudes(), good).Index())
        {
            var part = signals.Values.View.SliceColumns(window * signals.Length, signals.Length);
            RowGram.Add(part, scratch.View, size > 0 ? 1 / (size * size) : 0, gram);
        }

        return RowGram.Mirrored(gram);
    }

    private void Predict(Windows signals, Matrix gram, int channel, int[] near)
    {
        var among = Matrix.Create(near.Length, near.Length, (a, b) => gram[near[a], near[b]]);
        var towards = Matrix.Create(near.Length, 1, (a, _) => gram[near[a], channel]);
        var weights = PseudoInverse.OfGram(among, LeastVariance).Times(towards);
        var predicted = new double[signals.Length];
        for (var window = 0; window < signals.Count; window++)
        {
            Array.Clear(predicted);
            for (var place = 0; place < near.Length; place++)
            {
                Vectors.AddScaled<double>(signals[near[place], window], weights[place, 0], predicted);
            }

            Correlations[channel, window] = Vectors.Cosine(predicted, signals[channel, window]);
            Vectors.AddScaled<double>(signals[channel, window], -1, predicted);
            Residuals[channel, window] = Vectors.Norm(predicted) / Math.Sqrt(signals.Length);
        }
    }
}
