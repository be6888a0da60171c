using MathNet.Numerics.Statistics;
using Polyad.Numerics.Inference;

namespace Polyad.Numerics.Tests.Inference;

/// <summary>Student's sleep data, against SciPy's ttest_rel and ttest_ind.</summary>
public sealed class StudentTestTests
{
    private static readonly double[] First = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
    private static readonly double[] Second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

    [Fact]
    public void ThePairedTestIsTheTextbooks()
    {
        var test = StudentTest.OfMean(new RunningStatistics(First.Zip(Second, (first, second) => first - second)));
        Assert.Equal(-4.0621, test.T, 1e-4);
        Assert.Equal(0.002833, test.TwoSidedP, 1e-6);
    }

    [Fact]
    public void ThePooledTestIsTheTextbooks()
    {
        var test = StudentTest.OfGroups(First, Second);
        Assert.Equal(-1.8608, test.T, 1e-4);
        Assert.Equal(0.07919, test.TwoSidedP, 1e-5);
    }
}
