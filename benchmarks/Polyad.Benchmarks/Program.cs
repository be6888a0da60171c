using System.Reflection;
using System.Text.Json;
using Polyad.Benchmarks;
using Polyad.Numerics.Threading;

// The parts of ../run.py's cases that the command cannot show. Each prints its figures as JSON.
var cases = typeof(CaseAttribute)
    .Assembly.GetTypes()
    .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
    .Where(method => method.IsDefined(typeof(CaseAttribute)))
    .ToDictionary(method => method.GetCustomAttribute<CaseAttribute>()!.Name);
if (args.Length == 0 || !cases.TryGetValue(args[0], out var chosen))
{
    Console.Error.WriteLine($"Give one of: {string.Join(", ", cases.Keys.Order())}");
    return 2;
}

using var pool = new ComputePool(
    int.TryParse(Environment.GetEnvironmentVariable("POLYAD_THREADS"), out var threads)
        ? threads
        : Environment.ProcessorCount
);
var figures = await new ComputeScheduler(new ComputeLane(pool), CancellationToken.None).Run(() =>
    chosen.Invoke(null, [args[1..]])
);
Console.WriteLine(JsonSerializer.Serialize(figures));
return 0;
