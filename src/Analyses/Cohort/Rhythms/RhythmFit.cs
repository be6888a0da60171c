using Polyad.Analyses.Cohort.Fitting;
using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Kernels;
using Polyad.Numerics.Rhythms;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Rhythms;

/// <summary>
/// The recipe for real cohorts. Balanced magnitudes are fitted with every component shared, at the largest rank that
/// replicates, and slices of one rhythm are joined. The time courses then come from the frames with no weights. Nothing
/// here sees a condition or a group.
/// </summary>
internal static class RhythmFit
{
    /// <summary>The stretches of the whole cohort, and the least and most of one subject.</summary>
    private const int StretchesWanted = 480;
    private const int LeastStretches = 8;
    private const int MostStretches = 96;

    public static async Task<CohortFit> RunAsync(CohortStudy study, CohortData data, Job job)
    {
        var balanced = await BalanceAsync(data, job);
        TensorRef[] blocks = [.. balanced.Select(subject => subject.Tensor)];
        var halves = new RhythmRank(study, blocks, job);
        var (rank, trials) = await halves.ChooseAsync();

        CpStart[] starts =
        [
            .. Enumerable.Range(0, study.Model.StartCount()).Select(number => new CpStart(study.Seed, number)),
        ];
        var problem = study.Problem([.. blocks.Select(_ => rank)], new SharedCounts(rank, rank));
        var solution = job.Store.Get((await job.FitCpAsync("Fitting", blocks, problem, starts)).Best().Solution);
        var fitted = solution.Factors[0][1..];
        var agreement = halves.CanHalve ? await halves.ReplicationAsync(fitted) : null;

        double[] weights =
        [
            .. Enumerable
                .Range(0, rank)
                .Select(column => solution.Factors.Average(axes => Vectors.Norm(axes[0].Column(column)))),
        ];
        var spectra = SpectralTilt.Undo(fitted[1], data.Frequencies);
        var positions = data.Frequencies ?? [.. data.FrequencyAxis.Select(bin => bin + 1)];
        int[][] wholes =
        [
            .. Slices
                .Group(fitted[0], spectra, positions)
                .OrderByDescending(whole => whole.Sum(slice => weights[slice])),
        ];
        var fit = await WithCoursesAsync(
            study,
            data,
            job,
            Slices.Join(fitted[0], wholes, weights),
            SpectralTilt.Undo(Slices.Join(fitted[1], wholes, weights), data.Frequencies),
            solution
        );
        return fit with
        {
            Layout = fit.Layout with { Norms = [.. balanced.Select(subject => subject.MagnitudeNorm)] },
            Replication = agreement is null
                ? null
                : [.. wholes.Select(whole => whole.Average(slice => agreement[slice]))],
            Search = new RhythmSearch(trials, rank, [.. wholes.Select(whole => whole.Length)], study.Model.MostRank()),
        };
    }

    /// <summary>Holds an earlier cohort's maps and spectra fixed, under either method.</summary>
    public static async Task<CohortFit> ApplyAsync(EarlierFit earlier, CohortStudy study, CohortData data, Job job)
    {
        // The fit is of the tensors that the earlier method fitted, so that the two can be compared.
        var balanced = study.FindsRhythms ? await BalanceAsync(data, job) : null;
        var judged = balanced?.Select(subject => subject.Tensor) ?? data.Blocks();
        var spectra = balanced is null ? earlier.Spectra : SpectralTilt.Apply(earlier.Spectra, data.Frequencies);
        var projected = await job.RunAllAsync(
            judged.Select(tensor => new ProjectSubject(tensor, earlier.Maps, spectra, FrameReading.Plain))
        );
        double[] fits = [.. projected.Select(subject => subject.Fit)];
        var error = Math.Sqrt(fits.Average(own => (1 - own) * (1 - own)));
        var quality = new CpSolution([], fits, fits.Average(), error, [], [], StopReason.Converged);
        var fit = await WithCoursesAsync(study, data, job, earlier.Maps, earlier.Spectra, quality);
        return balanced is null
            ? fit
            : fit with
            {
                Layout = fit.Layout with { Norms = [.. balanced.Select(subject => subject.MagnitudeNorm)] },
            };
    }

    private static Task<BalancedSubject[]> BalanceAsync(CohortData data, Job job)
    {
        var wanted = Math.Clamp(StretchesWanted / data.Subjects.Length, LeastStretches, MostStretches);
        return job.RunAllAsync(
            data.Subjects.Zip(data.Blocks(), (subject, power) =>
                new BalanceSubject(power, subject.Stretches(wanted), data.Frequencies)
            )
        );
    }

    /// <param name="quality">Its fits and history are kept, and its factors replaced.</param>
    private static async Task<CohortFit> WithCoursesAsync(
        CohortStudy study,
        CohortData data,
        Job job,
        Matrix maps,
        Matrix spectra,
        CpSolution quality
    )
    {
        var tensors = data.Blocks();
        var reading = study.FindsRhythms ? FrameReading.Of(study, data) : FrameReading.Plain;
        var projected = await job.RunAllAsync(
            tensors.Select(tensor => new ProjectSubject(tensor, maps, spectra, reading))
        );
        var solution = quality with
        {
            Factors = [.. projected.Select(Matrix[] (subject) => [job.Store.Get(subject.Courses), maps, spectra])],
        };
        var shared = new SharedCounts(maps.Columns, maps.Columns);
        var layout = new CohortLayout(shared, [.. tensors.Select(tensor => tensor.Norm())]) { KeepsOrder = true };
        return new CohortFit(
            new ModelSize([.. tensors.Select(_ => maps.Columns)], shared, null, null),
            layout,
            [job.Store.Put(solution)],
            Kept: 0
        );
    }
}
