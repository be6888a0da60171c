namespace Polyad.Numerics.Cp;

/// <summary>Fits the starts, wherever the blocks are, and returns the solution with the least error.</summary>
internal delegate Task<CpSolution> CpFitter(CpProblem problem, CpStart[] starts);

/// <summary>
/// Scalable and robust sequential CP (Li et al. 2019): fit rank 1; then fit one more term to the residual, append it,
/// and refit all columns. The residual is never formed, since freezing the earlier columns gives the new one the same
/// normal equations.
/// </summary>
internal static class Srscpd
{
    private const int Retries = 3;

    /// <summary>The residual's term only starts the refit, so it need not be exact.</summary>
    private const double ResidualTolerance = 1e-3;

    /// <summary>A term that takes less than this share of the squared error has collapsed.</summary>
    private const double LeastGain = 1e-6;

    /// <summary>The solution of one rank more than <paramref name="previous"/>, or of rank 1.</summary>
    /// <param name="problem">For stretches of one tensor, at any rank.</param>
    /// <param name="starts">How many random starts each new term gets.</param>
    public static async Task<CpSolution> NextAsync(
        CpFitter fit,
        CpProblem problem,
        CpSolution? previous,
        long seed,
        int starts
    )
    {
        var rank = (previous?.Factors[0][0].Columns ?? 0) + 1;
        problem = problem.AtRank(rank);
        if (previous is null)
        {
            return await fit(problem, BestStart.Random(seed, starts));
        }

        var tolerance = problem.Tolerance > 0 ? Math.Max(problem.Tolerance, ResidualTolerance) : 0;
        var ofResidual = problem with { StopOnFactorChange = true, Tolerance = tolerance };
        var attempt = 0;
        CpSolution grown;
        do
        {
            var group = Enumerable
                .Range(attempt * starts, starts)
                .Select(number => new CpStart(seed, number) { Initial = previous.Factors, FreezeInitial = true });
            grown = await fit(ofResidual, [.. group]);
        } while (Math.Pow(grown.RelativeError / previous.RelativeError, 2) > 1 - LeastGain && ++attempt <= Retries);

        return await fit(problem, [new CpStart(seed, 0) { Initial = grown.Factors }]);
    }
}
