using Polyad.Analyses.Cohort.Clusters;
using Polyad.Analyses.Cohort.Contrasts;
using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Cohort.Outcomes;
using Polyad.Analyses.Cohort.Rhythms;
using Polyad.Analyses.Cohort.Stimuli;
using Polyad.Numerics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort;

/// <summary>The tasks of a cohort study, from its files to its result.</summary>
internal sealed class CohortWorkflow(CohortStudy study, CohortData data, Job job)
{
    /// <summary>The stretches of the whole cohort that a peak is tested over, and the most of one subject.</summary>
    private const int PeakStretches = 240;
    private const int MostPeakStretches = 48;

    public static async Task<CohortResult> RunAsync(CohortStudy study, Job job)
    {
        study = EarlierStudy.Inherit(study, job.Files);
        var data = await CohortData.Plan(study, job.Files).PrepareAsync(study.Model.Precision, job);
        return await new CohortWorkflow(study.For(data), data, job).RunAsync();
    }

    private async Task<CohortResult> RunAsync()
    {
        var stimulus = StimulusPlan.Make(study, data, job.Files);
        var aligned = stimulus is null ? null : await stimulus.AlignAsync(job);
        var fit = await FitAsync();
        var (findings, stability) = await ExamineAsync(fit, stimulus?.Test(aligned!, study.Seed));
        var solution = job.Store.Get(fit.Runs[fit.Kept]);
        var model = fit.Layout.Arrange(solution);

        var design = new CohortDesign(data);
        var powers = await MeasureAsync(model, design);
        var anatomy = new Anatomy(data);
        SharedComponent[] components =
        [
            .. Enumerable
                .Range(0, model.Shared.OnEither())
                .Select(number =>
                    SharedComponent.Of(number, model, anatomy, LogSpectra(powers, number), data.FrequencyAxis) with
                    {
                        Similarity = stability?.SharedSimilarity(model, number),
                        Replication = number < fit.Replication?.Length ? fit.Replication[number] : null,
                    }
                ),
        ];
        double?[] peaks =
        [
            .. components.Select(component =>
                component.Kind == ComponentKind.Rhythm ? component.Peak?.Frequency : null
            ),
        ];
        var amplitudes = powers is null ? null : new Amplitudes(powers, peaks, data);
        var norms = fit.Layout.Norms;
        return new CohortResult
        {
            Study = study,
            Data = data,
            Anatomy = anatomy,
            Size = fit.Size,
            Search = fit.Search,
            Solution = solution,
            Model = model,
            Norms = norms,
            Components = components,
            Subjects = SubjectFit.Of(model, solution.BlockFits, norms, study.Model.Scale),
            Design = design,
            Amplitudes = amplitudes,
            Contrasts = await ContrastsAsync(design, amplitudes),
            Maps = findings.Maps,
            Activities =
            [
                .. findings.Maps.Clusters.Select(cluster =>
                    ClusterActivity.Of(cluster, model, findings, norms, data.Frequencies)
                ),
            ],
            Stimulus = aligned is null
                ? null
                : new StimulusEvidence(study.Stimulus ?? new(), aligned, findings.Stimulus!, job.Store),
            Stability = stability,
            SplitHalf = fit.Replication,
            Recovery = await RecoveryAsync(fit, model),
        };
    }

    private Task<CohortFit> FitAsync()
    {
        if (study.Model.From is { } folder)
        {
            return RhythmFit.ApplyAsync(EarlierFit.Read(folder, data, job.Files), study, data, job);
        }

        return study.FindsRhythms ? RhythmFit.RunAsync(study, data, job) : PaperFit.RunAsync(study, data.Blocks(), job);
    }

    private async Task<(RunFindings Kept, Stability? Stability)> ExamineAsync(CohortFit fit, StimulusTest? test)
    {
        var bytes = ModelSize.SolutionBytes([.. data.Blocks().Select(tensor => tensor.Shape)], fit.Size.Ranks);
        var examined = await job.RunAllAsync(
            fit.Runs.Select(run => new ExamineRun(run, fit.Layout, test, bytes, fit.Size.Ranks.Max()))
        );
        FinishedRun[] finished = [.. fit.Runs.Zip(examined, (run, found) => new FinishedRun(run, found))];
        var compared = study.Stability is null
            ? null
            : await job.RunAsync(new CompareRuns(finished, fit.Kept, fit.Layout, data.Frequencies, bytes));
        return (job.Store.Get(examined[fit.Kept]), compared is null ? null : job.Store.Get(compared));
    }

    private async Task<SubjectPower[]?> MeasureAsync(CohortModel model, CohortDesign design)
    {
        if (model.Shared.OnEither() == 0 || study.Input?.MasksEntries() == true)
        {
            return null;
        }

        int[] shared = [.. Enumerable.Range(0, model.Shared.OnEither())];
        var reading = FrameReading.Of(study, data);
        var stretches = Math.Clamp(PeakStretches / data.Subjects.Length, 1, MostPeakStretches);
        var stored = await job.RunAllAsync(
            data.Blocks()
                .Select(
                    (tensor, subject) =>
                        new MeasureSubject(
                            tensor,
                            model.Subjects[subject].Channel.SelectColumns(shared),
                            model.Subjects[subject].Frequency.SelectColumns(shared),
                            reading,
                            design.Frames[subject],
                            design.Conditions.Length,
                            data.Subjects[subject].Stretches(stretches)
                        )
                )
        );
        return [.. stored.Select(job.Store.Get)];
    }

    /// <summary>Flattening would tilt a spectrum that only falls into one that rises, so it is undone.</summary>
    private Matrix? LogSpectra(SubjectPower[]? powers, int component)
    {
        if (powers is null || data.Frequencies is not { } frequencies)
        {
            return null;
        }

        return Matrix.Stack([.. powers.Zip(data.Tensors, (subject, tensor) =>
            {
                var gains = study.Transform.Flatten.Gains(frequencies, tensor.Background);
                var spectra = subject.LogSpectra[component];
                return Matrix.Create(spectra.Rows, spectra.Columns, (stretch, bin) =>
                    spectra[stretch, bin] - (gains[bin] > 0 ? Math.Log10(gains[bin]) : 0)
                );
            })]);
    }

    private Task<ContrastResult[]> ContrastsAsync(CohortDesign design, Amplitudes? amplitudes)
    {
        if (amplitudes is null && study.Contrasts is { Count: > 0 })
        {
            throw new InputException(
                "contrasts need a shared component, and none was found. Set model.shared to a number."
            );
        }

        return amplitudes is null
            ? Task.FromResult<ContrastResult[]>([])
            : ContrastResult.OfAsync(study, design, amplitudes, job);
    }

    private async Task<Recovery?> RecoveryAsync(CohortFit fit, CohortModel model)
    {
        if (study.Truth is { } truth)
        {
            return KnownComponents.Read(truth, data, job.Files).Score(model);
        }

        return data.Planted is { } planted
            ? await job.RunAsync(new ScoreSimulation(fit.Runs[fit.Kept], planted, data.Names))
            : null;
    }
}
