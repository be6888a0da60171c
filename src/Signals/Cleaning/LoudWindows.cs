using MathNet.Numerics.Statistics;
using Polyad.Numerics;

namespace Polyad.Signals.Cleaning;

/// <summary>
/// Finds the windows of a run that are far from its usual ones. As in autoreject (Jas et al. 2017) each channel has
/// its own threshold on the swing from peak to peak, here a multiple of its median swing.
/// </summary>
internal static class LoudWindows
{
    public const double OneChannelAbove = 5;
    public const double MostChannelsAbove = 2.5;

    /// <summary>Blinks must stay in what ICA learns from, and they are often ten times the usual swing.</summary>
    public const double BeyondBlinks = 20;

    private const double DeadBelow = 0.02;

    /// <summary>The windows that <see cref="Find"/> lets pass.</summary>
    public static int[] Calm(Matrix swings, int[] channels, double oneChannelAbove) =>
        [
            .. Find(swings, channels, oneChannelAbove)
                .Index()
                .Where(window => !window.Item)
                .Select(window => window.Index),
        ];

    /// <summary>For each window, whether one channel or most of them are too loud, or most are dead.</summary>
    /// <param name="swings">Channel x window.</param>
    public static bool[] Find(Matrix swings, int[] channels, double oneChannelAbove = OneChannelAbove)
    {
        // A run may be dead for most of its length, and its usual swing is that of the rest.
        var levels = Windows.AcrossChannels(swings, channels);
        var least = DeadBelow * DeadBelow * levels.Quantile(0.95);
        int[] live = [.. Enumerable.Range(0, levels.Length).Where(window => levels[window] > least)];
        double[] usual = [.. channels.Select(channel => live.Select(window => swings[channel, window]).Median())];
        return [.. Enumerable.Range(0, swings.Columns).Select(IsLoud)];

        bool IsLoud(int window)
        {
            double[] ratios =
            [
                .. channels.Select((channel, place) => usual[place] > 0 ? swings[channel, window] / usual[place] : 0),
            ];
            return ratios.Max() > oneChannelAbove || ratios.Median() is > MostChannelsAbove or < DeadBelow;
        }
    }
}
