namespace Polyad.Numerics.Cp;

/// <summary>
/// The coordinator's view of one run: whether a sweep stands, how far to extrapolate, and when to stop. The step β
/// follows Ang and Gillis (2019): it grows after a success, and after a failure it shrinks and its ceiling drops to the
/// step that failed.
/// </summary>
internal sealed record CpRunControl(int Run)
{
    /// <summary>One small change proves little, so convergence is judged over this many accepted sweeps.</summary>
    private const int Window = 10;

    /// <summary>
    /// Fitting one factor closely to others that are still random leads to poorer minima: 0.01 of fit on resting EEG.
    /// </summary>
    private const int PlainSweeps = 3;

    /// <summary>Closer than this, compressed sweeps only refine what the whole ones will change.</summary>
    private const double LeastCompressedTolerance = 1e-6;

    /// <summary>The rest are kept for making good what compression lost.</summary>
    private const double MostCompressedShare = 0.75;

    /// <summary>Of the sum of squares that a model explains, the most that its basis may have missed.</summary>
    private const double MostMissedShare = 0.05;

    private const int Repeats = 3;
    private const double Growth = 1.05;
    private const double CeilingGrowth = 1.01;
    private const double Shrinkage = 1.5;

    public List<double> Fits { get; init; } = [];

    public List<double> Errors { get; init; } = [];

    public List<double> RecentChanges { get; init; } = [];

    public double Beta { get; set; } = 0.5;

    public double Ceiling { get; set; } = 1;

    public bool AcceptLast { get; set; }

    public StopReason? Stop { get; set; }

    /// <summary>Whether it still sweeps the compressed tensors.</summary>
    public bool Compressed { get; set; }

    public bool SettledCompressed { get; set; }

    /// <summary>How many compressed sweeps came before the whole ones.</summary>
    public int FirstWholeSweep { get; set; }

    /// <summary>The errors of compressed and whole sweeps cannot be compared.</summary>
    private bool HasComparableError => Fits.Count > FirstWholeSweep;

    /// <summary>The sweep after a failure is not extrapolated.</summary>
    public SweepOrder NextOrder(CpProblem problem) =>
        new(
            Run,
            AcceptLast,
            Beta: problem.Extrapolates() && AcceptLast && Fits.Count > PlainSweeps && HasComparableError ? Beta : 0,
            Repeats: problem.Accelerate && Fits.Count >= PlainSweeps ? Repeats : 1,
            Compressed
        );

    /// <summary>
    /// Odd starts repeat the shared updates from the first sweep, so that those columns claim what is common before the
    /// blocks' own can. That finds truly shared components more often, and fits worse where little is shared; several
    /// starts try both ways.
    /// </summary>
    public int SharedRepeats(CpProblem problem, CpStart start) =>
        problem.Accelerate && !problem.OneTensor && int.IsOddInteger(start.Number)
            ? Repeats
            : NextOrder(problem).Repeats;

    public void Judge(CpProblem problem, double fit, double error, double factorChange)
    {
        var extrapolated = NextOrder(problem).Beta > 0;
        AcceptLast = !extrapolated || error <= Errors[^1];
        if (extrapolated && AcceptLast)
        {
            Beta = Math.Min(Ceiling, Beta * Growth);
            Ceiling = Math.Min(1, Ceiling * CeilingGrowth);
        }
        else if (extrapolated)
        {
            Ceiling = Beta;
            Beta /= Shrinkage;
        }

        if (AcceptLast && HasComparableError)
        {
            RecentChanges.Add(Math.Abs(fit - Fits[^1]));
            RecentChanges.RemoveRange(0, Math.Max(0, RecentChanges.Count - Window));
        }

        Fits.Add(AcceptLast ? fit : Fits[^1]);
        Errors.Add(AcceptLast ? error : Errors[^1]);
        if (Compressed)
        {
            JudgeCompressed(problem, factorChange);
            return;
        }

        var converged = HasSettled(problem, problem.Tolerance, factorChange) || LostLittle(problem);
        StopReason? atLimit = Fits.Count >= problem.MaxIterations ? StopReason.MaxIterations : null;
        Stop = converged ? StopReason.Converged : atLimit;
    }

    /// <summary>
    /// Whether the first whole sweep has just shown that the basis missed much of the model, as it does when components
    /// are buried in noise. The run may then have settled on the noise that the basis happened to hold.
    /// </summary>
    public bool LostMuch() =>
        FirstWholeSweep > 0
        && Errors.Count == FirstWholeSweep + 1
        && Errors is [.., var compressed, var whole]
        && compressed * compressed - whole * whole > MostMissedShare * (1 - whole * whole);

    /// <summary>Whole sweeps take over once the run has settled, or has used its share of the sweeps.</summary>
    private void JudgeCompressed(CpProblem problem, double factorChange)
    {
        SettledCompressed = HasSettled(problem, Math.Max(problem.Tolerance, LeastCompressedTolerance), factorChange);
        if (SettledCompressed || Fits.Count >= MostCompressedShare * problem.MaxIterations)
        {
            Compressed = false;
            FirstWholeSweep = Fits.Count;
            RecentChanges.Clear();
        }
    }

    private bool HasSettled(CpProblem problem, double tolerance, double factorChange) =>
        problem.JudgesFactors()
            ? AcceptLast && factorChange < tolerance
            : RecentChanges.Count == Window && RecentChanges.Average() < tolerance;

    /// <summary>
    /// A run that settled on the compressed tensors need not settle again if whole sweeps find little to add: two in a
    /// row, each with no more than a window's worth of change. Otherwise compression lost something, and the run goes
    /// on as any other.
    /// </summary>
    private bool LostLittle(CpProblem problem) =>
        SettledCompressed
        && Fits.Count - FirstWholeSweep <= Window
        && RecentChanges is [.., var before, var last]
        && Math.Max(before, last) < Window * problem.Tolerance
        && !problem.JudgesFactors();
}
