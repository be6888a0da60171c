using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Tables;
using Polyad.Analyses.Results;
using Polyad.Reports;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort;

/// <summary>A cohort study's factors and tables.</summary>
internal static class CohortFiles
{
    public static void Write(CohortResult result, IStore store, ResultWriter results)
    {
        results.Axis("channel", [.. result.Data.Channels.Select(channel => channel.Name)]);
        results.Axis("frequency", result.Data.FrequencyAxis);
        foreach (var (subject, model) in result.Data.Subjects.Zip(result.Model.Subjects))
        {
            results.Factor(subject.Name, "channel", model.Channel);
            results.Factor(subject.Name, "frequency", model.Frequency);
            results.Factor(subject.Name, "time", model.Time);
            subject.Tensor.Write(results, store);
        }

        Table[] tables =
        [
            .. FitTables.All(result),
            .. ContrastTables.All(result),
            .. StimulusTables.All(result),
            .. ClusterTables.All(result),
        ];
        foreach (var table in tables)
        {
            results.Table(table);
        }
    }
}
