using Polyad.Analyses.Framework;
using Polyad.Analyses.Tests.Inputs;

namespace Polyad.Analyses.Tests.Settings;

/// <summary>A change to a study, and what must hold of the outcomes without and with it.</summary>
/// <param name="Change">The setting under test, then any that must change with it.</param>
internal sealed record SettingCase(Scenario Scenario, string Change, Action<Outcome, Outcome> Check)
{
    public string Name => $"{Scenario.Analysis}, {Scenario.Label}: {Change}";

    public string Key => Change.Split('=')[0];

    public string Value => Change.Split("; ")[0][(Key.Length + 1)..];
}

/// <summary>
/// A tiny study, and the kinds of case that can be made of it. Each kind fails if the change is ignored.
/// </summary>
/// <param name="Settings">As for <c>--set</c>, joined by "; ".</param>
internal sealed record Scenario(string Analysis, string Label, string Settings)
{
    public Scenario With(string settings) =>
        this with
        {
            Label = $"{Label}; {settings}",
            Settings = $"{Settings}; {settings}",
        };

    public Scenario As(string label) => this with { Label = label };

    public SettingCase Gives<T>(string change, Func<Outcome, T> measure, T expected) =>
        new(this, change, (before, after) =>
        {
            Assert.Equal(expected, measure(after));
            Assert.NotEqual(expected, measure(before));
        });

    public SettingCase Shows(string change, Func<Outcome, bool> holds) => Gives(change, holds, true);

    /// <param name="by">The least factor, for a measure that is positive.</param>
    public SettingCase Raises(string change, Func<Outcome, double> measure, double by = 1) =>
        new(this, change, (before, after) =>
            Assert.True(measure(after) > by * measure(before), $"It went from {measure(before)} to {measure(after)}.")
        );

    public SettingCase Lowers(string change, Func<Outcome, double> measure, double by = 1) =>
        new(this, change, (before, after) =>
            Assert.True(by * measure(after) < measure(before), $"It went from {measure(before)} to {measure(after)}.")
        );

    /// <summary>Each entry of the first tensor becomes this function of its index and of what it was.</summary>
    public SettingCase Maps(string change, Func<int, double, double> map) =>
        new(this, change, (before, after) =>
            InputFolder.AssertClose(
                [.. before.Values("tensors/").Select((value, index) => map(index, value))],
                after.Values("tensors/"),
                1e-5
            )
        );

    public SettingCase Changes(string change) =>
        new(this, change, (before, after) =>
            Assert.True(before.Numbers() != after.Numbers(), "It is accepted and ignored.")
        );

    /// <summary>The study is refused without the change, and runs with it.</summary>
    public SettingCase Permits(string change, Func<Outcome, bool> holds) => new(this, change, (before, after) =>
        {
            Assert.NotNull(before.Refusal);
            Assert.True(holds(after));
        });

    public SettingCase Refuses(string change) => new(this, change, (before, after) =>
        {
            Assert.Null(before.Refusal);
            Assert.True(after.Refusal is not null, "It is accepted.");

            // Where a whole table does not apply, the message names the table.
            var key = change.Split('=')[0];
            var table = key.Split('.')[0];
            var last = key.Split('.')[^1];
            string[] names = [key, $"setting \"{last}\"", $"[{table}]", $": {table} ", $"place of {table}"];
            Assert.True(
                names.Any(name => after.Refusal.Contains(name, StringComparison.Ordinal)),
                $"It is not named in: {after.Refusal}"
            );
        });

    public SettingCase ChangesIf(bool applies, string change) => applies ? Changes(change) : Refuses(change);

    /// <summary>
    /// Under each method, a change alters the numbers if the method is among its users, and is refused by name if not.
    /// </summary>
    public IEnumerable<SettingCase> ByMethod(
        string key,
        string methods,
        params (string Change, string Users)[] changes
    ) =>
        methods
            .Split(' ')
            .SelectMany(method =>
                changes.Select(row =>
                    With($"{key}={method}").ChangesIf(row.Users.Split(' ').Contains(method), row.Change)
                )
            );

    /// <summary>Each value of a choice gives other numbers than every other.</summary>
    public IEnumerable<SettingCase> AllDiffer(string key, string values) =>
        values
            .Split(' ')
            .SelectMany(first =>
                values
                    .Split(' ')
                    .Where(second => second != first)
                    .Select(second => With($"{key}={first}").Changes($"{key}={second}"))
            );
}
