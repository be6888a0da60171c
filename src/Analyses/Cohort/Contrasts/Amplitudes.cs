using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Rhythms;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Spectra;

namespace Polyad.Analyses.Cohort.Contrasts;

/// <summary>One shared component in one condition of one subject.</summary>
/// <param name="Amplitude">Its root mean square at the channel where its map peaks: microvolts, for recordings.</param>
/// <param name="Relative">
/// That over the root mean square of the data at the mean channel, in the same condition.
/// </param>
/// <param name="PeakFrequency">NaN for a component that is no rhythm.</param>
internal readonly record struct Measured(double Amplitude, double Relative, double PeakFrequency)
{
    /// <summary>What a contrast tests: a logarithm, or hertz.</summary>
    public double Tested(ContrastMeasure measure) =>
        measure switch
        {
            ContrastMeasure.Amplitude => Math.Log(Amplitude),
            ContrastMeasure.Relative => Math.Log(Relative),
            _ => PeakFrequency,
        };
}

/// <summary>Every subject's measures of the shared components.</summary>
internal sealed class Amplitudes
{
    /// <summary>A component that a subject lacks gets this relative amplitude, so that it has a logarithm.</summary>
    private const double Absent = 0.01;

    private readonly Measured[]?[][] values;

    /// <param name="rhythms">For each component, the frequency of its peak if it is a rhythm.</param>
    public Amplitudes(SubjectPower[] subjects, double?[] rhythms, CohortData data)
    {
        // Power is a density, so a sum over frequencies is a variance only with their spacing.
        var spacing = data.Frequencies is [var first, .., var last]
            ? (last - first) / (data.Frequencies.Length - 1)
            : 1;
        Components = rhythms.Length;
        values = [.. subjects.Select(subject => subject.Conditions.Select(Of).ToArray())];

        Measured[]? Of(ConditionPower power) =>
            power.Total > 0 ? [.. rhythms.Select((near, component) => One(power, component, near))] : null;

        Measured One(ConditionPower power, int component, double? near)
        {
            var relative = Math.Max(Absent, Math.Sqrt(power.Powers[component] / power.Total));
            var peak = near is { } hertz
                ? PeakFrequency.Near(hertz, power.Spectra.Row(component).ToArray(), data.FrequencyAxis)
                : double.NaN;
            return new Measured(relative * Math.Sqrt(power.Total * spacing), relative, peak);
        }
    }

    public int Components { get; }

    /// <summary>For each component; null where the subject has no frame of the condition, or no power in it.</summary>
    public Measured[]? Of(int subject, int condition) => values[subject][condition];
}
