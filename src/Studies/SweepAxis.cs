using System.Globalization;

namespace Polyad.Studies;

/// <summary>One direction of a sweep's grid: the values of a setting, or the cases.</summary>
internal abstract class SweepAxis
{
    public abstract int Count { get; }

    /// <summary>The settings that any of its positions changes.</summary>
    public abstract IReadOnlyList<SettingPath> Paths { get; }

    public abstract Assignment[] At(int position);

    /// <summary>Its line, or lines, of the <c>[sweep]</c> table.</summary>
    public abstract string ToToml(Func<string, string>? mapPath);

    public bool IsSeed => this is not CaseAxis && Paths[0].Key == "seed";
}

internal sealed class ListAxis(Assignment[] values) : SweepAxis
{
    public override int Count => values.Length;

    public override IReadOnlyList<SettingPath> Paths { get; } = [values[0].Path];

    public override Assignment[] At(int position) => [values[position]];

    public override string ToToml(Func<string, string>? mapPath) =>
        $"{StudyValue.KeyText(Paths[0].Key)} = {StudyValue.ListOf(values.Select(value => value.Written(mapPath)))}\n";
}

/// <summary>
/// Evenly spaced numbers. Decimal arithmetic makes the third of 0.1, 0.2, ... the 0.3 that a user would type.
/// </summary>
internal sealed class RangeAxis(SettingPath path, decimal from, decimal step, int count, string origin) : SweepAxis
{
    public override int Count => count;

    public override IReadOnlyList<SettingPath> Paths { get; } = [path];

    public override Assignment[] At(int position) => [new SettingEntry(path, Number(from + position * step)).Bind()];

    public override string ToToml(Func<string, string>? mapPath)
    {
        var to = from + (count - 1) * step;
        var range = $"from = {Number(from)}, to = {Number(to)}, step = {Number(step)}";
        return $"{StudyValue.KeyText(path.Key)} = {{ {range} }}\n";
    }

    private StudyValue Number(decimal number) =>
        decimal.IsInteger(number)
            ? new((long)number, origin)
            : new(double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), origin);
}

/// <param name="Name">What tables and plots call it, if the user gave one.</param>
internal sealed record SweepCase(string? Name, Assignment[] Settings);

internal sealed class CaseAxis(SweepCase[] cases) : SweepAxis
{
    public const string Key = "cases";
    public const string NameKey = "name";

    public IReadOnlyList<SweepCase> Cases => cases;

    public override int Count => cases.Length;

    public override IReadOnlyList<SettingPath> Paths { get; } =
    [.. cases.SelectMany(one => one.Settings).Select(setting => setting.Path).DistinctBy(path => path.Key)];

    public override Assignment[] At(int position) => cases[position].Settings;

    public override string ToToml(Func<string, string>? mapPath)
    {
        var tables = cases.Select(one =>
            StudyValue.TableOf([
                .. one.Name is null ? [] : new[] { (NameKey, new StudyValue(one.Name)) },
                .. one.Settings.Select(setting => (setting.Path.Key, setting.Written(mapPath))),
            ])
        );
        return $"{Key} = [\n{string.Concat(tables.Select(table => $"  {table},\n"))}]\n";
    }
}
