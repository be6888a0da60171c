using Polyad.Calibration;

namespace Polyad.Analyses.Tests;

/// <summary>
/// The first seeds of every row of the calibration. They catch a broken test; the whole table measures its rate.
/// </summary>
public class CalibrationTests
{
    private const int NullStudies = 8;
    private const int MostPlantedStudies = 20;

    /// <summary>At a true rate of 5%, more than this many of the null studies happens once in 170 rows.</summary>
    private const int MostFalse = 2;

    public static TheoryData<string> Rows => [.. CalibrationCase.All().Select(row => row.Name)];

    [Theory]
    [MemberData(nameof(Rows))]
    public async Task NullDataSeldomGiveAFindingAndPlantedEffectsDo(string name)
    {
        var row = CalibrationCase.All().Single(row => row.Name == name);
        if (row.NeedsPublicData)
        {
            PublicEeg.Folder = Prerequisite.SharedData();
        }

        // Some planted effects are found in under half of the studies, so one find among the seeds is enough.
        var studies = row.IsPlanted ? MostPlantedStudies : NullStudies;
        var supported = 0;
        bool IsDecided(int left) => row.IsPlanted ? supported > 0 : supported + left <= MostFalse;
        for (var seed = 1; seed <= studies && !IsDecided(left: studies - seed + 1); seed++)
        {
            supported += await row.FindsAsync(seed) ? 1 : 0;
        }

        Assert.InRange(supported, row.IsPlanted ? 1 : 0, MostFalse);
    }
}
