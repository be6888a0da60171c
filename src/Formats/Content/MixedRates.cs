using static System.FormattableString;

namespace Polyad.Formats.Content;

/// <summary>For formats whose signals each have their own number of samples in a record.</summary>
internal static class MixedRates
{
    /// <summary>The usual rate comes first. It is that of most electrodes, and the higher one wins a tie.</summary>
    public static IEnumerable<IGrouping<int, T>> Group<T>(
        IEnumerable<T> signals,
        Func<T, int> samplesPerRecord,
        Func<T, bool> isElectrode
    ) =>
        signals
            .GroupBy(samplesPerRecord)
            .OrderByDescending(group => group.Count(isElectrode))
            .ThenByDescending(group => group.Count())
            .ThenByDescending(group => group.Key);

    public static bool IsElectrode(string label, string unit) =>
        ChannelRules.KindOfName(label) is null
        && (ChannelRules.IsBlank(unit) || ChannelRules.Microvolts(unit) is not null);

    /// <param name="rates">The usual one first.</param>
    public static void Warn(RecordingContent[] rates, List<string> warnings)
    {
        if (rates.Length > 1)
        {
            var others = rates
                .Skip(1)
                .SelectMany(other =>
                    other.Channels.Select(channel => Invariant($"{channel.Name} ({other.Rate:G6} Hz)"))
                );
            warnings.Add(
                Invariant($"its channels have different rates. Those at {rates[0].Rate:G6} Hz are used; ")
                    + $"these are left out unless input.channels names them: {FileErrors.List(others)}."
            );
        }
    }
}
