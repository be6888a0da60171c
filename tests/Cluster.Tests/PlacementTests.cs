using System.Net;
using Orleans.Runtime;
using Polyad.Grains.Interfaces.Work;
using Polyad.Grains.Jobs;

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
}
