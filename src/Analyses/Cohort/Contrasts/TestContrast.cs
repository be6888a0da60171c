using Polyad.Numerics;
using Polyad.Numerics.Inference;
using Polyad.Numerics.Statistics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Cohort.Contrasts;

/// <param name="Values">Component x subject.</param>
[Recorded("cohort/test-contrast")]
internal sealed record TestContrast(LinearDesign Design, Matrix Values, int Permutations, long Seed)
    : WorkerTask<TestedEffect[]>
{
    private const long PermutationStream = -23;

    public override string Stage() => "Testing contrasts";

    public override long MemoryBytes() => PermutationTest.WorkingBytes(Values);

    public override TestedEffect[] Run(WorkContext context) =>
        PermutationTest.Run(Design, Values, Permutations, new SeededRandom(Seed, PermutationStream));
}
