using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Results;
using Polyad.Numerics;
using Polyad.Numerics.Inference;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Contrasts;

/// <summary>One component in one contrast.</summary>
/// <param name="Test">Null where the measure does not exist, as a peak frequency without a peak.</param>
/// <param name="IsRatio">Whether logarithms were tested, so that effects are ratios and not differences.</param>
internal sealed record ComponentEffect(int Component, TestedEffect? Test, bool IsRatio)
{
    /// <summary>[subject of the contrast][condition of the contrast], as they were tested.</summary>
    public required double[][] ByCondition { get; init; }

    /// <summary>For each subject of the contrast, as it was tested.</summary>
    public required double[] Values { get; init; }

    public double Effect => Natural(Test?.Estimate);

    public double Low => Natural(Test?.Low);

    public double High => Natural(Test?.High);

    public bool IsSignificant => Test?.PCorrected <= Finding.Level;

    /// <summary>Of paired differences, how many have the effect's sign.</summary>
    public int Agreeing => Values.Count(value => value * Test?.Estimate > 0);

    /// <summary>A tested value in the measure's own unit.</summary>
    public double Natural(double? tested) => IsRatio ? Math.Exp(tested ?? double.NaN) : tested ?? double.NaN;

    /// <summary>A value after an effect has acted on it.</summary>
    public double Moved(double value, double effect) => IsRatio ? value * effect : value + effect;

    /// <summary>The mean of tested values in the measure's own unit: for amplitudes, their geometric mean.</summary>
    public double Centre(IEnumerable<double> tested) => Natural(tested.Average());
}

/// <summary>A contrast's answer.</summary>
/// <param name="PValue">
/// Of its strongest component, corrected over the components and then over all contrasts; null if untested.
/// </param>
internal sealed record ContrastResult(ContrastPlan Plan, ComponentEffect[] Effects, double? PValue)
{
    public bool IsSupported => PValue <= Finding.Level;

    /// <summary>Those that were tested, the strongest first.</summary>
    public IEnumerable<ComponentEffect> Ranked =>
        Effects
            .Where(effect => effect.Test is not null)
            .OrderBy(effect => effect.Test!.PCorrected)
            .ThenByDescending(effect => Math.Abs(effect.Test!.Statistic));

    /// <summary>The fitted slope at the least and the greatest number, through the means.</summary>
    public (double[] X, double[] Y) Line(ComponentEffect effect)
    {
        double[] ends = [Plan.Predictor.Min(), Plan.Predictor.Max()];
        var slope = effect.Test!.Estimate / Plan.Spread;
        return (
            ends,
            [.. ends.Select(end => effect.Natural(effect.Values.Average() + slope * (end - Plan.Predictor.Average())))]
        );
    }

    public static async Task<ContrastResult[]> OfAsync(
        CohortStudy study,
        CohortDesign design,
        Amplitudes amplitudes,
        Job job
    )
    {
        var plans = ContrastPlan.All(study, design, (subject, condition) =>
            amplitudes.Of(subject, condition) is not null
        );
        var results = await Task.WhenAll(plans.Select(plan => TestAsync(plan, amplitudes, study.Seed, job)));

        // A contrast that nothing could pass is no further chance of a false finding.
        int[] counted =
        [
            .. Enumerable
                .Range(0, results.Length)
                .Where(index => results[index] is { PValue: not null, Plan.IsTooSmall: false }),
        ];
        var corrected = Significance.Holm([.. counted.Select(index => results[index].PValue!.Value)]);
        foreach (var (index, adjusted) in counted.Zip(corrected))
        {
            results[index] = results[index] with { PValue = adjusted };
        }

        return results;
    }

    private static async Task<ContrastResult> TestAsync(ContrastPlan plan, Amplitudes amplitudes, long seed, Job job)
    {
        var measure = plan.Settings.Measure;
        ComponentEffect[] effects =
        [
            .. Enumerable
                .Range(0, amplitudes.Components)
                .Select(component =>
                {
                    double[][] byCondition =
                    [
                        .. plan.Subjects.Select(subject =>
                            Array.ConvertAll(plan.Conditions, condition =>
                                amplitudes.Of(subject, condition)![component].Tested(measure)
                            )
                        ),
                    ];
                    return new ComponentEffect(component, null, measure != ContrastMeasure.PeakFrequency)
                    {
                        ByCondition = byCondition,
                        Values = [.. byCondition.Select(plan.Combine)],
                    };
                }),
        ];
        ComponentEffect[] testable = [.. effects.Where(effect => effect.Values.All(double.IsFinite))];
        if (testable.Length == 0)
        {
            return new ContrastResult(plan, effects, null);
        }

        var values = Matrix.FromRows([.. testable.Select(effect => effect.Values)]);
        var tests = await job.RunAsync(new TestContrast(plan.Model, values, plan.Settings.Permutations, seed));
        foreach (var (effect, test) in testable.Zip(tests))
        {
            effects[effect.Component] = effect with { Test = test };
        }

        return new ContrastResult(plan, effects, tests.Min(test => test.PCorrected));
    }
}
