using Polyad.Numerics;
using Polyad.Reports;

namespace Polyad.Analyses.Framework;

/// <summary>A setting that is one number for all subjects, or a list with one for each.</summary>
internal static class PerSubject
{
    /// <param name="noun">What the analysis calls a subject.</param>
    public static int[] Of(string key, int[] values, int subjects, string noun = "subject")
    {
        if (values.Length != 1 && values.Length != subjects)
        {
            throw new InputException(
                $"{key} has {Words.Count(values.Length, "number")} for {Words.Count(subjects, noun)}. "
                    + $"Give one number, or one for each {noun} in their order."
            );
        }

        return values.Length == subjects ? values : [.. Enumerable.Repeat(values[0], subjects)];
    }

    /// <summary>The values of those who stay, from a list that also counts those whom cleaning leaves out.</summary>
    public static int[] Kept(string key, int[] values, string[] all, IEnumerable<string> kept, string noun = "subject")
    {
        var byName = all.Zip(Of(key, values, all.Length, noun)).ToDictionary();
        return [.. kept.Select(name => byName[name])];
    }
}
