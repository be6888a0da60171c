using Microsoft.Extensions.DependencyInjection;
using Orleans.Placement;
using Orleans.Runtime.Placement;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Nodes;

namespace Polyad.Grains.Jobs;

/// <summary>
/// A job goes to a silo of the newest release, so that a rolling upgrade moves it once and not with every old silo that
/// is replaced. Among those it takes the one with the fewest jobs.
/// </summary>
[GenerateSerializer, Immutable, Alias("NewestReleasePlacement")]
internal sealed class NewestReleasePlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class NewestReleasePlacementAttribute() : PlacementAttribute(new NewestReleasePlacement());

internal sealed class NewestReleaseDirector(IServiceProvider services) : IPlacementDirector
{
    public static SiloAddress? Choose(IEnumerable<NodeLoad> silos) =>
        silos
            .Where(silo => !silo.Leaving)
            .OrderBy(silo => silo.Trouble is not null)
            .ThenByDescending(silo => Version.Parse(silo.Release.Split(' ')[0]))
            .ThenBy(silo => silo.Jobs)
            .ThenBy(_ => Random.Shared.Next())
            .FirstOrDefault()
            ?.Silo;

    public Task<SiloAddress> OnAddActivation(
        PlacementStrategy strategy,
        PlacementTarget target,
        IPlacementContext context
    )
    {
        var compatible = context.GetCompatibleSilos(target);
        var view = services.GetRequiredService<ClusterView>().LastSeen;
        var chosen = Choose(view.Others.Append(view.Own).Where(silo => compatible.Contains(silo.Silo)));
        return Task.FromResult(chosen ?? compatible[Random.Shared.Next(compatible.Length)]);
    }
}
