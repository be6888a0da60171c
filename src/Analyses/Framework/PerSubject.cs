using Polyad.Numerics;
using Polyad.Reports;

namespace Polyad.Analyses.Framework;

/// <summary>A setting that is one number for all subjects, or a list with one for each.</summary>
internal static class PerSubject
{
    /// <param name="noun">What the analysis calls a subject.</param>
    public static int[] Of(string key, int[] values, int subjects, string noun = "subject") =>
        values.Length == subjects ? values
        : values.Length == 1 ? [.. Enumerable.Repeat(values[0], subjects)]
        : throw new InputException(
            $"{key} has {Words.Count(values.Length, "number")} for {Words.Count(subjects, noun)}. "
                + $"Give one number, or one for each {noun} in their order."
        );
}
