using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Wording;
using Polyad.Analyses.Results;

namespace Polyad.Analyses.Cohort;

/// <summary>What a cohort study found, in the order that the report says it.</summary>
internal static class CohortFindings
{
    public static IEnumerable<Finding> Of(CohortResult result) =>
        [
            .. new ContrastFindings(result).All(),
            .. new ComponentFindings(result).All(),
            .. StimulusFindings.Of(result),
            .. CheckFindings.Of(result),
        ];
}
