using Polyad.Analyses.Framework;
using Polyad.Formats.Sources;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Networks;

/// <summary>
/// Networks in long recordings (Li et al. 2019): each session is decomposed alone, and the sessions are then compared.
/// </summary>
[Recorded("networks/scores")]
internal sealed class NetworksAnalysis : Analysis<NetworksStudy>
{
    public override string Name => "networks";

    public override string Purpose =>
        "Which networks are active in a long recording, and which return in another session?";

    public override string Starter =>
        """
            [input]
            files = "recordings/{session}.edf"

            [transform]
            method = "morlet"
            band = [2, 60]
            step = 0.02
            flatten = 1

            [model]
            rank = "auto"
            """;

    public override string WriteDemo(Action<string, Action<Stream>> write) => NetworksDemo.Write(write);

    public override StudyPlan Plan(NetworksStudy study, IFileSource files)
    {
        var model = study.Model;
        var automatic = study.Rank().IsAuto();
        if ((study.Input is null) == (study.Simulate is null))
        {
            throw new InputException(
                study.Input is null
                    ? "input.files is missing. Name the recordings under [input], or use [simulate]."
                    : "simulate takes the place of input, and the study has both. Remove one of them."
            );
        }

        if (!automatic)
        {
            study.RefuseIfSet("applies only when model.rank = \"auto\"", "model.max_rank");
        }

        if (study.Simulate is not null)
        {
            Refusal.IfSet("preprocess", study.Preprocess, "does not apply to simulated sessions");
        }

        var inputs = study.Simulate is null ? InputPlan.Make(study.Request(), files) : null;
        UnusedEvents.Refuse(study.Request(), files);
        var tensors = inputs?.Tensors
            ?? [.. SimulatedSession.Of(study, study.Simulate!).Select(session => session.Describe())];
        var highest = study.Ranks(tensors.Length)?.Max() ?? model.MaxRank;
        var bytes = PlannedTensor.Bytes(tensors, model.Precision);
        var working = tensors
            .Select(tensor => tensor.BlockShapes(TensorRequest.StretchEntries))
            .Max(shapes =>
                CpSolver.WorkingBytes(
                    shapes,
                    model.Problem(shapes.Length, highest, study.Input?.MasksEntries() ?? false),
                    model.Starts
                )
            );
        var solutions =
            tensors.Sum(tensor => (long)tensor.Shape.Sum()) * sizeof(double) * highest * highest * (model.Starts + 1);
        var task =
            model.Method == NetworksMethod.Srscpd
                ? $"SRSCPD from rank 1 to {highest}"
                : $"{Words.Count(model.Starts, "start")} at {(automatic ? "each rank from 1 to" : "rank")} {highest}";
        return new StudyPlan(
            PlannedTensor.Of(tensors),
            [$"{task}, for {Words.Count(tensors.Length, "session")}"],
            bytes + working,
            bytes * (study.Output.Tensors ? 3 : 1) + solutions,
            StudyPlan.WarningsOf(inputs, study.Preprocess)
        );
    }

    public override async Task<Outcome> RunAsync(NetworksStudy study, Job job)
    {
        var data = study.Simulate is { } simulate
            ? await job.RunAllAsync(SimulatedSession.Of(study, simulate))
            :
            [
                .. (await InputPlan.Make(study.Request(), job.Files).PrepareAsync(job)).Select(
                    tensor => new SessionData(tensor, null)
                ),
            ];
        var ranks = study.Ranks(data.Length);
        var fits = await Task.WhenAll(
            data.Select((session, index) => SessionFit.OfAsync(study, session, ranks?[index], job))
        );

        OrderedDictionary<string, double> scores = [];
        if (study.Simulate is not null)
        {
            scores["acp"] = fits.Average(fit => fit.Recovery!.Average());
        }

        scores["fit"] = fits.Average(fit => fit.Run.Fit);
        if (ranks is null)
        {
            scores["rank"] = fits.Average(fit => fit.Rank);
        }

        return new Outcome(scores, async results =>
        {
            // Core consistency may rise again, so the evidence goes on past the chosen rank.
            var paths = await Task.WhenAll(
                fits.Select(fit =>
                    ranks is null
                        ? fit.StepsAsync(1, study.Model.MaxRank)
                        : fit.StepsAsync(study.Model.Method == NetworksMethod.Srscpd ? 1 : fit.Rank, fit.Rank)
                )
            );
            var result = new NetworksResult(study, fits, paths);
            NetworksFiles.Write(result, scores, job.Store, results);
            NetworksReport.Write(result, results);
        });
    }
}
