using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Storage;
using Polyad.Analyses;
using Polyad.Grains.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Grains.Work;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Silo.Hosting;

/// <summary>What embedded and clustered silos have in common.</summary>
internal static class SiloSetup
{
    public static ISiloBuilder AddPolyad(
        this ISiloBuilder silo,
        NodeOptions options,
        IObjectStore store,
        Action<AdoNetGrainStorageOptions> database
    )
    {
        Parcels.Admit(StudyWorkflows.Instance.Assemblies);
        silo.Services.AddSingleton<IWorkflows>(StudyWorkflows.Instance);
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.AddSingleton(options).AddSingleton(store).AddSingleton<Node>().AddSingleton<ClusterView>();
        silo.AddPlacementDirector<NewestReleasePlacement, NewestReleaseDirector>();
        return silo.Configure<ClusterOptions>(ClusterName.Configure)
            .AddAdoNetGrainStorageAsDefault(storage =>
                storage.Configure<Serializer>(
                    (settings, serializer) =>
                    {
                        database(settings);
                        settings.DeleteStateOnClear = true;

                        // The default JSON serializer reloads a saved 0 as the property's initial value.
                        settings.GrainStorageSerializer = new OrleansGrainStorageSerializer(serializer);
                    }
                )
            );
    }
}
