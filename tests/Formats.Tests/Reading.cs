using Polyad.Numerics;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Tests;

/// <summary>Short forms for what most tests here do.</summary>
internal static class Reading
{
    public static double[] Counting(int count) => [.. Enumerable.Range(0, count).Select(value => (double)value)];

    public static double[] Row(this Recording recording, int channel)
    {
        var values = new double[recording.Samples];
        recording.Read([channel], 0, values.Length, values);
        return values;
    }

    /// <summary>Channel by channel.</summary>
    public static double[] ReadAll(this Recording recording)
    {
        var values = new double[recording.Channels.Count * recording.Samples];
        recording.Read([.. Enumerable.Range(0, recording.Channels.Count)], 0, (int)recording.Samples, values);
        return values;
    }

    public static string[] Names(this Recording recording) => [.. recording.Channels.Select(channel => channel.Name)];

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-9) =>
        Assert.Equal(expected, actual, (left, right) => left.Equals(right) || Math.Abs(left - right) <= tolerance);

    public static void AssertRefused(Func<object?> read, params string[] words)
    {
        var message = Assert.Throws<InputException>(read).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public static void AssertWarns(this Recording recording, string words) =>
        Assert.Contains(recording.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
}
