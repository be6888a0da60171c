using Polyad.Analyses.Cohort.Pages;
using Polyad.Analyses.Results;
using Polyad.Inputs.Tensors;
using Polyad.Reports;
using Polyad.Tasks.Storage;

namespace Polyad.Analyses.Cohort;

/// <summary>Writes a cohort study's results folder.</summary>
internal static class CohortFiles
{
    public static void Write(CohortResult result, IStore store, ResultWriter results)
    {
        WriteNumbers(result, store, results);
        CohortReport.Write(result, store, results);
    }

    private static void WriteNumbers(CohortResult result, IStore store, ResultWriter results)
    {
        var data = result.Data;
        var model = result.Model;
        var names = result.Names;
        var stability = result.Stability;
        results.Axis("channel", [.. data.Channels.Select(channel => channel.Name)]);
        results.Axis("frequency", data.FrequencyAxis);
        foreach (var (index, subject) in model.Subjects.Index())
        {
            results.Factor(names[index], "channel", subject.Channel);
            results.Factor(names[index], "frequency", subject.Frequency);
            results.Factor(names[index], "time", subject.Time);
            data.Subjects[index].Tensor.Write(results, store);
        }

        var sketch = new Sketch(data);
        results.Table(
            "components",
            [
                "subject",
                "component",
                "shared_map",
                "shared_spectrum",
                "share",
                "peak_channel",
                "peak_frequency",
                "similarity",
            ],
            model.Subjects.SelectMany(
                (subject, index) =>
                    subject.Shares.Select(
                        (share, component) =>
                            new object?[]
                            {
                                names[index],
                                component,
                                component < model.Shared.Channel,
                                component < model.Shared.Frequency,
                                share,
                                sketch.PeakChannel(subject.Channel.Column(component)),
                                sketch.Peak(subject.Frequency.Column(component)),
                                stability?.Similarity[index][component],
                            }
                    )
            )
        );
        results.Table(
            "frames",
            ["subject", "frame", "run", "time"],
            data.Subjects.SelectMany(subject =>
                Enumerable
                    .Range(0, subject.Frames)
                    .Select(frame =>
                        new object?[] { subject.Name, frame, subject.Clock?.Runs[frame], subject.Clock?.Times[frame] }
                    )
            )
        );

        results.Summarize(
            new
            {
                result.Solution.Fit,
                Iterations = result.Solution.FitHistory.Length,
                result.Solution.Stop,
                Shared = new[] { model.Shared.Channel, model.Shared.Frequency },
                Subjects = data.Subjects.Select(
                    (subject, index) =>
                        new
                        {
                            subject.Name,
                            subject.Tensor.Shape,
                            Rank = result.Size.Ranks[index],
                            Fit = result.Solution.BlockFits[index],
                        }
                ),
                Clusters = result.Findings.Maps.Clusters.Select(cluster => new
                {
                    cluster.Components,
                    Subjects = cluster.Subjects.Select(subject => names[subject]),
                    cluster.OfInterest,
                }),
            }
        );
        if (result.Stimulus is { } stimulus)
        {
            var significant = result.Findings.Responders().Select(subject => names[subject]);
            results.Summarize(new { Stimulus = new { stimulus[0].Features, SignificantSubjects = significant } });
        }

        if (stability is not null)
        {
            results.Summarize(
                new
                {
                    Stability = new
                    {
                        Runs = stability.Runs.Length,
                        stability.Kept,
                        MeanFit = stability.Runs.Average(run => run.Fit),
                        Clusters = stability.Clusters.Select(cluster => new
                        {
                            Occurrences = cluster.Occurrences.Length,
                            Cluster = stability.KeptCluster(cluster),
                            Peak = sketch.PeakChannel(cluster.Map),
                            BetweenR = cluster.BetweenMean,
                        }),
                        Similarity = Enumerable
                            .Range(0, model.Shared.OnEither())
                            .Select(component => stability.SharedSimilarity(model, component)),
                        result.SplitHalf,
                    },
                }
            );
        }

        if (result.Recovery is { } recovery)
        {
            results.Summarize(new { recovery.Congruence });
        }

        if (result.ResponseFound() is { } found)
        {
            results.Summarize(new { Response = new { Found = found, Occurrences = result.ResponseOccurrences() } });
        }
    }
}
