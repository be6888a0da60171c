using System.Diagnostics;
using System.Globalization;
using Polyad.Calibration;
using static System.FormattableString;

// Prints how often each kind of finding is supported on null data and on planted effects.
// Arguments, all optional: words that a row must contain, the studies for each null row, and the threads.
const int UsualNullStudies = 500;
const int NullsForEachPlanted = 5;

var words = args.ElementAtOrDefault(0) ?? "";
var nullStudies = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : UsualNullStudies;
var threads = args.Length > 2 ? int.Parse(args[2], CultureInfo.InvariantCulture) : Environment.ProcessorCount;

Console.WriteLine("| analysis | finding | data | measures | supported | rate |");
Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
foreach (var row in CalibrationCase.All().Where(row => row.Name.Contains(words, StringComparison.Ordinal)))
{
    if (row.NeedsPublicData && !Directory.Exists(PublicEeg.Folder))
    {
        Console.Error.WriteLine($"Skipped, as {PublicEeg.Folder} is absent: {row.Name}");
        continue;
    }

    var clock = Stopwatch.StartNew();
    var studies = row.IsPlanted ? Math.Max(1, nullStudies / NullsForEachPlanted) : nullStudies;
    var supported = 0;
    await Parallel.ForAsync(1, studies + 1, new ParallelOptions { MaxDegreeOfParallelism = threads }, async (seed, _) =>
        Interlocked.Add(ref supported, await row.FindsAsync(seed) ? 1 : 0)
    );
    var kind = row.Kind.ToString().ToLowerInvariant();
    var measure = row.IsPlanted ? "power" : "false positives";
    var counts = Invariant($"{supported} of {studies} | {100.0 * supported / studies:0.0}%");
    Console.WriteLine($"| {row.Analysis} | {kind} | {row.Data} | {measure} | {counts} |");
    Console.Error.WriteLine(Invariant($"  ({clock.Elapsed.TotalSeconds:0} s)"));
}
