using Polyad.Analyses.Framework;
using Polyad.Numerics;
using Polyad.Numerics.Decoding;
using Polyad.Studies;
using static Polyad.Numerics.Decoding.DecodeMethod;

namespace Polyad.Analyses.Decode;

internal enum ClassPriors
{
    Shares,
    Equal,
}

internal sealed record DecodeModelSettings
{
    // BIC tries a candidate for the price of a vector, so it can afford a fine grid.
    private static readonly double[] BicSparsities = [0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5];
    private static readonly double[] BicSmoothnesses = [0, 0.1, 1, 10, 100, 1000];

    [Setting(
        "rho-pls is guided by the labels and rho-pca is not; the others are the paper's baselines. "
            + "LDA classifies their scores; svm and lda, which is shrinkage LDA, take the flattened trials."
    )]
    public DecodeMethod Method { get; init; }

    [Setting(
        "How likely each class is taken to be: as its share of the trials, or all equal, so that a rare class is not "
            + "passed over. By default shares, and equal with epochs.target or folds = \"subjects\".",
        Example = "\"equal\""
    )]
    public ClassPriors? Priors { get; init; }

    [Setting(
        "Components. With more than two classes, a supervised method finds this many for each class.",
        Min = 1,
        Max = 100
    )]
    public int Rank { get; init; } = 3;

    [Setting(
        "The L1 penalty on electrodes, as a fraction of the one that leaves none: a number, a list to tune over, "
            + "or \"auto\" for the default list.",
        Min = 0
    )]
    public AutoOr<double> ElectrodeSparsity { get; init; } = new([]);

    [Setting("The same for frequencies.", Min = 0)]
    public AutoOr<double> FrequencySparsity { get; init; } = new([]);

    [Setting(
        "Smooths over about its square root in frequency bins: a number, a list to tune over, or \"auto\".",
        Min = 0,
        Max = 1e12
    )]
    public AutoOr<double> FrequencySmoothness { get; init; } = new([]);

    [Setting("The same over time steps.", Min = 0, Max = 1e12)]
    public AutoOr<double> TimeSmoothness { get; init; } = new([]);

    [Setting("Folds within each training set, by which rho-pls tunes its penalties.", Min = 2, Max = 20)]
    public int InnerFolds { get; init; } = 5;

    [Setting("The C of svm, for trials scaled to a mean variance of 1.", Above = 0, Max = 1e12)]
    public double Cost { get; init; } = 1;

    [Setting("Vectors on each axis of one hopls component.", Min = 1, Max = 100)]
    public int Loadings { get; init; } = 2;

    [Setting(
        "Starts, of which the best is kept: of each component for rho-pls, rho-pca and n-pls, and of the "
            + "model for cp and cp-pls.",
        Min = 1,
        Max = 100
    )]
    public int Starts { get; init; } = 1;

    [Setting("A fit stops when a sweep improves it by less than this fraction.", Min = 0, Max = 1)]
    public double Tolerance { get; init; } = 1e-6;

    [Setting("The most sweeps of a fit, or of each component where they are found one at a time.", Min = 1)]
    public int MaxIterations { get; init; } = 200;

    [Setting("How the trials are stored and multiplied.")]
    public Precision Precision { get; init; }

    [Setting("For cp and cp-pls: extrapolate between sweeps, and begin a large fit on a compressed tensor.")]
    public bool Accelerate { get; init; } = true;

    public bool HasRank() => Method is not (DecodeMethod.Svm or Lda);

    public string[] UnusedKeys() =>
        MethodKeys.Unused(
            (
                Method is RhoPls or RhoPca,
                ["electrode_sparsity", "frequency_sparsity", "frequency_smoothness", "time_smoothness"]
            ),
            (Method is RhoPls, ["inner_folds"]),
            (HasRank(), ["rank"]),
            (Method is DecodeMethod.Svm, ["cost"]),
            (Method is Hopls, ["loadings"]),
            (Method is RhoPls or RhoPca or Cp or CpPls or NPls, ["starts"]),
            (Method is Cp or CpPls, ["accelerate"]),
            (Method is not (Pca or Pls or Lda or DecodeMethod.Svm), ["tolerance", "max_iterations"])
        );

    /// <summary>Refuses the settings that would have no effect.</summary>
    public static DecoderOptions OptionsOf(DecodeStudy study, Subject subject)
    {
        var model = study.Model;
        MethodKeys.Refuse(study, model.Method, model.UnusedKeys());
        var options = new DecoderOptions(model.Method, model.HasRank() ? model.Rank : 1)
        {
            EqualPriors = (model.Priors ?? study.UsualPriors()) == ClassPriors.Equal,
            Standardize = study.Epochs.Standardize,
            Grid = model.Method switch
            {
                RhoPls => model.GridOver(
                    Trimmed(
                        study,
                        study.IsWaveform() ? WaveformGrid(subject.Tensor.Step) : PlsGrid(subject.Times.Length)
                    )
                ),
                RhoPca => model.GridOver(
                    Trimmed(study, new(BicSparsities, BicSparsities, BicSmoothnesses, BicSmoothnesses))
                ),
                _ => PenaltyGrid.None(),
            },
            InnerFolds = model.InnerFolds,
            Cost = model.Cost,
            Loadings = model.Loadings,
            Precision = model.Precision,
            Accelerate = model.Accelerate,
            Solver = new()
            {
                Seed = study.Seed,
                Starts = model.Starts,
                Tolerance = model.Tolerance,
                MaxIterations = model.MaxIterations,
            },
        };
        if (!options.IsTunedByFolds())
        {
            study.RefuseIfSet("has no effect when every penalty is a single number", "model.inner_folds");
        }

        return options;
    }

    /// <summary>
    /// 27 candidates, as each costs a fit in every inner fold. They smooth over about 1, 3 and 10% of the trial,
    /// whatever its step.
    /// </summary>
    private static PenaltyGrid PlsGrid(int times)
    {
        var exponent = Math.Round(2 * Math.Log10(times / 100.0));
        return new(
            [0.2, 0.4, 0.6],
            [0.1, 0.25, 0.4],
            [0.5],
            [.. Enumerable.Range(0, 3).Select(step => Math.Round(Math.Pow(10, exponent + step), 9))]
        );
    }

    /// <summary>
    /// An evoked response is spread over the scalp and has waves of some tens of milliseconds, so these keep more
    /// electrodes, and smooth over about 5, 10 and 20 ms.
    /// </summary>
    private static PenaltyGrid WaveformGrid(double step)
    {
        double[] seconds = [0.005, 0.01, 0.02];
        return new(
            [0, 0.2, 0.4],
            [0],
            [0],
            [.. seconds.Select(span => Math.Round(Math.Pow(span / step, 2), 3)).Distinct()]
        );
    }

    /// <summary>Without the penalties on an axis that the trials do not have.</summary>
    private static PenaltyGrid Trimmed(DecodeStudy study, PenaltyGrid grid)
    {
        if (study.IsWaveform())
        {
            study.RefuseIfSet("does not apply to a waveform", "model.frequency_sparsity", "model.frequency_smoothness");
            return grid with { FrequencySparsity = [0], FrequencySmoothness = [0] };
        }

        if (study.Epochs.Every is not null)
        {
            study.RefuseIfSet(
                "does not apply with epochs.every, where a trial is one spectrum",
                "model.time_smoothness"
            );
            return grid with { TimeSmoothness = [0] };
        }

        return grid;
    }

    private PenaltyGrid GridOver(PenaltyGrid defaults)
    {
        return new(
            Values(ElectrodeSparsity, defaults.ElectrodeSparsity),
            Values(FrequencySparsity, defaults.FrequencySparsity),
            Values(FrequencySmoothness, defaults.FrequencySmoothness),
            Values(TimeSmoothness, defaults.TimeSmoothness)
        );

        static double[] Values(AutoOr<double> given, double[] otherwise) =>
            given.IsAuto() ? otherwise : [.. given.Values.Distinct().Order()];
    }
}
