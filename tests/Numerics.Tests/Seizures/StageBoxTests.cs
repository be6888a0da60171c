using Polyad.Numerics.Seizures;
using Polyad.Numerics.Statistics;

namespace Polyad.Numerics.Tests.Seizures;

public class StageBoxTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void ABoxOfEitherSignIsFoundInNoise(int sign)
    {
        var random = new SeededRandom(1);
        var box = StageBox.Of(
            Course(200, time => 3 + (time is >= 70 and < 85 ? sign : 0) + 0.15 * random.NextNormal()),
            null
        );
        Assert.Equal(new ActiveSpan(70, 84), box.Span);
        Assert.Equal(sign, box.Change, 0.1);
    }

    [Fact]
    public void ATallShortBoxBeatsALowLongOneThatLeadsUpToIt()
    {
        var course = Course(100, time => time switch
            {
                >= 80 and < 90 => 1,
                >= 40 and < 80 => 0.25,
                _ => 0,
            });
        Assert.Equal(new ActiveSpan(80, 89), StageBox.Of(course, null).Span);
    }

    [Fact]
    public void AStepsStageIsItsHigherSideUnlessThatIsTheBaseline()
    {
        var falling = Course(50, time => time < 30 ? 0.75 : 0.25);
        Assert.Equal(new StageBox(new(0, 29), 0.75, 0.25), StageBox.Of(falling, null));
        Assert.Equal(new StageBox(new(30, 49), 0.25, 0.75), StageBox.Of(falling, new ActiveSpan(0, 9)));
    }

    [Fact]
    public void ASteadyCourseHasNoChange() =>
        Assert.Equal(new StageBox(new(0, 49), 0.7, 0.7), StageBox.Of(Course(50, _ => 0.7), null));

    private static double[] Course(int times, Func<int, double> value) => [.. Enumerable.Range(0, times).Select(value)];
}
