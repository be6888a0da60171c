using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;

namespace Polyad.Studies;

/// <summary>One key of a settings record.</summary>
internal sealed class Setting
{
    private static readonly ConcurrentDictionary<Type, Setting[]> Known = new();

    private static readonly Func<object, object> ShallowCopy = typeof(object)
        .GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!
        .CreateDelegate<Func<object, object>>();

    private readonly PropertyInfo property;

    private Setting(PropertyInfo property, SettingAttribute rules)
    {
        this.property = property;
        Rules = rules;
        Key = rules.Name ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
        Type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        IsTable = SettingType.Of(Type).Kind == SettingKind.Table;
    }

    public string Key { get; }

    public SettingAttribute Rules { get; }

    /// <summary>The property's type, without its nullability.</summary>
    public Type Type { get; }

    public bool IsTable { get; }

    /// <summary>
    /// Whether it is a table of names that users choose, each with settings. It is written under a heading too.
    /// </summary>
    public bool NamesTables => SettingType.Of(Type) is { Kind: SettingKind.Dictionary, Item.Kind: SettingKind.Table };

    /// <summary>
    /// The keys of a record as a file lists them: values before tables, and the tables of every study last.
    /// </summary>
    public static Setting[] Of(Type record) =>
        Known.GetOrAdd(record, type =>
            [
                .. type.GetProperties()
                    .Where(property => Attribute.IsDefined(property, typeof(SettingAttribute)))
                    .DistinctBy(property => property.Name)
                    .Select(property => new Setting(property, property.GetCustomAttribute<SettingAttribute>()!))
                    .OrderBy(setting => setting.IsTable || setting.NamesTables)
                    .ThenBy(setting => setting.IsTable && setting.property.DeclaringType == typeof(Study))
                    .ThenBy(setting => Depth(setting.property.DeclaringType))
                    .ThenBy(setting => setting.property.MetadataToken),
            ]
        );

    public static object Defaults(Type record) => Activator.CreateInstance(record)!;

    public object? Get(object record) => property.GetValue(record);

    /// <summary>This table of the record, or its defaults where it is optional and absent.</summary>
    public object GetTable(object record) => Get(record) ?? Defaults(Type);

    /// <summary>A copy of the record with this key changed.</summary>
    public object With(object record, object value)
    {
        var copy = ShallowCopy(record);
        property.SetValue(copy, value);
        return copy;
    }

    private static int Depth(Type? type) => type is null ? 0 : 1 + Depth(type.BaseType);
}

/// <summary>The way from a record to a key in one of its tables.</summary>
internal sealed class SettingPath(Setting[] steps)
{
    public Setting[] Steps => steps;

    /// <summary>Such as <c>model.rank</c>.</summary>
    public string Key { get; } = string.Join('.', steps.Select(step => step.Key));

    public Setting Last => steps[^1];

    /// <summary>Every key and table of a record, each table before what it holds.</summary>
    public static IEnumerable<SettingPath> AllOf(Type record) =>
        Setting
            .Of(record)
            .SelectMany(setting =>
                (setting.IsTable ? AllOf(setting.Type) : [])
                    .Select(inner => new SettingPath([setting, .. inner.Steps]))
                    .Prepend(new SettingPath([setting]))
            );

    /// <summary>Whether this is the key, or lies in that table.</summary>
    public bool IsWithin(string key) =>
        Key.StartsWith(key, StringComparison.Ordinal) && (Key.Length == key.Length || Key[key.Length] == '.');

    /// <summary>Its value, where a table that is absent counts as its defaults.</summary>
    public object? Get(object record) => Last.Get(steps[..^1].Aggregate(record, (table, step) => step.GetTable(table)));

    /// <summary>A copy of the record with this key changed. For a table, null only makes it present.</summary>
    public object With(object record, object? value) => With(record, value, 0);

    private object With(object record, object? value, int depth)
    {
        var changed =
            depth == steps.Length - 1
                ? value ?? Last.GetTable(record)
                : With(steps[depth].GetTable(record), value, depth + 1);
        return steps[depth].With(record, changed);
    }
}
