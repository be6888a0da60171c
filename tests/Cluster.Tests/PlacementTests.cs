using System.Net;
using Orleans.Runtime;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Jobs;
using Polyad.Grains.Nodes;
using Polyad.Grains.Work;
using Polyad.Numerics;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Cluster.Tests;

public class PlacementTests
{
    [Fact]
    public void ATaskGoesToTheLeastBusySiloThatHasItsMemoryFree()
    {
        NodeLoad idleButFull = Silo(1, reserved: 90);
        NodeLoad busy = Silo(2, reserved: 10);
        Dictionary<SiloAddress, int> taken = new() { [busy.Silo] = 1 };
        Assert.Equal(idleButFull.Silo, SiloSlots.Choose([idleButFull, busy], memory: 10, taken));
        Assert.Equal(busy.Silo, SiloSlots.Choose([idleButFull, busy], memory: 50, taken));
        Assert.Equal(idleButFull.Silo, SiloSlots.Choose([idleButFull, busy], memory: 95, taken));
        Assert.Null(SiloSlots.Choose([idleButFull, busy], memory: 101, taken));

        static NodeLoad Silo(int number, long reserved) =>
            new(
                SiloAddress.New(IPAddress.Loopback, number, 1),
                Threads: 2,
                MemoryBudget: 100,
                reserved,
                Blocks: 0,
                Leaving: false
            );
    }

    [Theory]
    [InlineData(1, 14)]
    [InlineData(20, 5)]
    [InlineData(100, 1)]
    public async Task AJobsFitsShareAHundredSilosWithoutOverlap(int fits, int silosEach)
    {
        NodeLoad[] silos = [.. Enumerable.Range(1, 100).Select(number => Idle(number, "0.3.0"))];
        using var slots = new SiloSlots(
            () => Task.FromResult(ViewFrom(silos[0].Silo)),
            new JobWaits(),
            TimeProvider.System
        );
        var block = new TensorRef(StoreKey.OfObject(new byte[16]), [64, 46, 510], Precision.Single, 1, 1);
        var work = new Blocks([.. Enumerable.Repeat(block, 14)]);
        List<Slot> taken = [];
        for (var fit = 0; fit < fits; fit++)
        {
            taken.Add(await slots.TakeAsync(work, new HashSet<SiloAddress>(), TestContext.Current.CancellationToken));
        }

        List<SiloAddress> used = [];
        foreach (var slot in taken)
        {
            var placed = BlockPlacement
                .Place(work, ViewFrom(slot.Silo), await slots.TeamOfAsync(slot))!
                .Distinct()
                .ToArray();
            Assert.Equal(silosEach, placed.Length);
            used.AddRange(placed);
        }

        Assert.Equal(used.Distinct(), used);

        SiloView ViewFrom(SiloAddress own) =>
            new(
                silos.Single(silo => silo.Silo.Equals(own)),
                [.. silos.Where(silo => !silo.Silo.Equals(own))],
                [],
                true
            );
    }

    [Fact]
    public async Task ATaskIsRetriedOnAnotherSilo()
    {
        var view = new SiloView(Idle(1, "0.3.0"), [Idle(2, "0.3.1"), Idle(3, "0.3.0")], [], IsComplete: true);
        using var slots = new SiloSlots(() => Task.FromResult(view), new JobWaits(), TimeProvider.System);
        HashSet<SiloAddress> failedOn = [view.Own.Silo];
        var slot = await slots.TakeAsync(new Blocks([]), failedOn, TestContext.Current.CancellationToken);
        Assert.Equal(view.Others[1].Silo, slot.Silo);
    }

    [Fact]
    public void AJobGoesToTheNewestReleaseThatCanTakeIt()
    {
        NodeLoad[] silos =
        [
            Idle(1, "0.9.0 cp-fit@2"),
            Idle(2, "0.10.0") with
            {
                Jobs = 2,
            },
            Idle(3, "0.10.0") with
            {
                Jobs = 1,
            },
            Idle(4, "0.11.0") with
            {
                Leaving = true,
            },
            Idle(5, "0.11.0") with
            {
                Trouble = new("read-only", IsOutage: false),
            },
        ];
        Assert.Equal(silos[2].Silo, NewestReleaseDirector.Choose(silos));
    }

    [Fact]
    public void CheckpointsAreSpacedByTheirUsualCost()
    {
        var pace = new CheckpointPace();
        double[] costs = [0.01, 0.01, 9, 0.01, 2, 2, 100, 100];
        Assert.Equal([4, 4, 4, 4, 4, 50, 50, 600], costs.Select(IntervalAfter));

        double IntervalAfter(double seconds)
        {
            pace.Took(TimeSpan.FromSeconds(seconds));
            return pace.Interval.TotalSeconds;
        }
    }

    private static NodeLoad Idle(int number, string release) =>
        new(SiloAddress.New(IPAddress.Loopback, number, 1), Threads: 4, MemoryBudget: 1L << 32, 0, 0, Leaving: false)
        {
            Release = release,
        };

    private sealed record Blocks(TensorRef[] Tensors) : WorkerTask<int>
    {
        public override string Stage() => "Fitting";

        public override TensorRef[] BlockTensors() => Tensors;

        public override int Run(WorkContext context) => Tensors.Length;
    }
}
