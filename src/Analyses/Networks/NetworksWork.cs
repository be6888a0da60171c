using Polyad.Analyses.Results;
using Polyad.Numerics.Cp;
using Polyad.Numerics.Networks;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Networks;

[Recorded("networks/judge-spectra")]
internal sealed record JudgeSpectra(TensorRef[] Blocks, Stored<CpModel> Model, SpectralScale Scale)
    : Work<SpectrumEvidence[]>
{
    public override string Stage() => "Testing peaks";

    public override TensorRef[] BlockTensors() => Blocks;

    public override Task<SpectrumEvidence[]> RunAsync(WorkContext context) =>
        ComponentSpectra.JudgeAsync(context.Blocks, context.Store.Get(Model), Scale);
}

[Recorded("networks/test-matches")]
internal sealed record TestMatches(Stored<MatchCandidate[]> Candidates, Stored<SessionMatch[]> Matches, long Seed)
    : WorkerTask<double?[]>
{
    public override string Stage() => "Testing matches";

    public override double?[] Run(WorkContext context) =>
        MatchTest.PValues(context.Store.Get(Candidates), context.Store.Get(Matches), Finding.Level, Seed);
}
