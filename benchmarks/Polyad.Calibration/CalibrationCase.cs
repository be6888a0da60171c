using System.Reflection;
using Polyad.Analyses.Results;

namespace Polyad.Calibration;

/// <summary>A row of the calibration table: many small studies of one design, each from a seed of its own.</summary>
/// <param name="Data">What the studies are given, in a few words.</param>
/// <param name="Make">Fills a study's files, and returns its text without a seed.</param>
internal sealed record CalibrationCase(string Analysis, FindingKind Kind, string Data, Func<SmallStudy, string> Make)
{
    /// <summary>
    /// Whether there is something to find, so that the rate is a power and not a false-positive rate.
    /// </summary>
    public bool IsPlanted { get; init; }

    /// <summary>Whether it reads <see cref="PublicEeg"/>.</summary>
    public bool NeedsPublicData { get; init; }

    /// <summary>
    /// Which supported findings of the kind count, where only some are false or only some are the planted one.
    /// </summary>
    public Func<Finding, bool> Counts { get; init; } = _ => true;

    public string Name => $"{Analysis} {Kind.ToString().ToLowerInvariant()}: {Data}";

    /// <summary>Those of every <see cref="ICalibrationCases"/> in this program.</summary>
    public static CalibrationCase[] All() =>
        [
            .. Assembly
                .GetExecutingAssembly()
                .GetTypes()
                .Where(type => type.IsClass && type.IsAssignableTo(typeof(ICalibrationCases)))
                .SelectMany(type => ((ICalibrationCases)Activator.CreateInstance(type)!).Cases())
                .OrderBy(one => one.Analysis, StringComparer.Ordinal)
                .ThenBy(one => one.Kind)
                .ThenBy(one => one.IsPlanted),
        ];

    /// <summary>Whether the study of this seed has a supported finding of the case's kind.</summary>
    public async Task<bool> FindsAsync(int seed)
    {
        var study = new SmallStudy(seed);
        var findings = await study.ConcludeAsync(Make(study));
        return findings.Any(finding => finding.Kind == Kind && finding.Supported == true && Counts(finding));
    }
}

/// <summary>The cases of one analysis.</summary>
internal interface ICalibrationCases
{
    IEnumerable<CalibrationCase> Cases();
}
