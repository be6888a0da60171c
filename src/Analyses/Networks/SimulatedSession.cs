using System.Numerics.Tensors;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Signals.Simulators;
using Polyad.Studies;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Networks;

/// <param name="Truth">The planted channel, frequency and time factors; null for real data.</param>
internal sealed record SessionData(SubjectTensor Tensor, Stored<Matrix[]>? Truth);

/// <summary>Simulates one session and transforms it as a recording would be.</summary>
[Recorded(
    "networks/simulated-session",
    Runs = [typeof(StretchPower), typeof(AmplitudeCheck), typeof(MeasureBackground)]
)]
internal sealed record SimulatedSession(NetworkSimulation Simulation, int Session, TensorRequest Request)
    : WorkerTask<SessionData>
{
    private const double MostValues = 2e8;

    public static SimulatedSession[] Of(NetworksStudy study, NetworkSimulationSettings settings)
    {
        if (settings.Channels * settings.Rate * settings.Duration > MostValues)
        {
            throw Refusal.Of(
                $"simulate.duration = {settings.Duration} s of {settings.Channels} channels is over the limit",
                FormattableString.Invariant($"Shorten it to {MostValues:N0} values.")
            );
        }

        var simulation = new NetworkSimulation(
            study.Seed,
            settings.Networks,
            settings.Channels,
            settings.Rate,
            settings.Duration,
            settings.Snr
        );
        return
        [
            .. Enumerable
                .Range(0, settings.Sessions)
                .Select(session => new SimulatedSession(simulation, session, study.Request())),
        ];
    }

    public override string Stage() => "Simulating sessions";

    public override long MemoryBytes() =>
        sizeof(double)
        * (2L * Simulation.Channels * Simulation.Samples() + Math.Min(Describe().Entries(), Request.BlockEntries));

    /// <summary>The tensor as it will be, for which no signal is needed.</summary>
    public SubjectTensor Describe() =>
        InputPlan.Describe(Name(), Record(Simulation.Channels, new Matrix(0, Simulation.Samples())), Request);

    public override SessionData Run(WorkContext context)
    {
        var tensor = InputPlan.Prepare(
            context.Store,
            Name(),
            Record(Simulation.Channels, Simulation.Signals(Session)),
            Request
        );
        PlantedNetwork[] networks = [.. Enumerable.Range(0, Simulation.Networks).Select(Simulation.Network)];
        var times = networks
            .Select((_, index) => Simulation.Activity(index, Session))
            .Select(activity =>
                tensor
                    .Times!.Select(time =>
                        activity[Math.Min((int)Math.Round(time * Simulation.Rate), activity.Length - 1)]
                    )
                    .ToArray()
            );
        Matrix[] truth =
        [
            Matrix.Create(Simulation.Channels, networks.Length, (channel, index) =>
                networks[index].Channels.Contains(channel) ? 1 : 0
            ),
            Spectra(networks, tensor),
            Matrix.FromColumns([.. times]),
        ];
        return new SessionData(tensor, context.Store.Put(truth));
    }

    private string Name() => FormattableString.Invariant($"session{Session + 1}");

    private MemoryRecording Record(int channels, Matrix signals) =>
        new(
            [.. Enumerable.Range(1, channels).Select(number => new Channel(FormattableString.Invariant($"S{number}")))],
            Simulation.Rate,
            signals
        );

    /// <summary>What the study's transform makes of each network's sinusoid, left on and without noise.</summary>
    private Matrix Spectra(PlantedNetwork[] networks, SubjectTensor session)
    {
        var scratch = new MemoryStore(_ => Stream.Null);
        var tones = Matrix.Create(networks.Length, Simulation.Samples(), (index, sample) =>
            Simulation.Carrier(networks[index], sample)
        );
        var sums = new Matrix(networks.Length, session.Frequencies.Length);

        // The tones have no background of their own, and take the session's.
        var transform = Request.Transform with { Flatten = Request.Transform.Flatten.Exponent };
        var blocks = InputPlan
            .Prepare(scratch, "", Record(networks.Length, tones), Request with { Transform = transform })
            .Blocks;
        foreach (var frame in blocks.SelectMany(block => scratch.GetTensor(block).ToArray().Chunk(sums.Values.Length)))
        {
            TensorPrimitives.Add(sums.Values, frame, sums.Values);
        }

        var exponent = transform.Output == TransformOutput.Magnitude ? 0.5 : 1;
        return Matrix.Create(sums.Columns, sums.Rows, (bin, network) =>
            session.Background.Length == 0
                ? sums[network, bin]
                : sums[network, bin] / Math.Pow(session.Background[bin], exponent)
        );
    }
}
