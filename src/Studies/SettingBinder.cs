using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>
/// A known key with what was written for it. A table appears only when it is empty, to say that it is present.
/// </summary>
internal sealed record SettingEntry(SettingPath Path, StudyValue Value)
{
    /// <param name="prefix">The tables around the record, for messages.</param>
    public Assignment Bind(string prefix = "") =>
        new(
            Path,
            Path.Last.IsTable
                ? null
                : new SettingInput(prefix + Path.Key, Value, Path.Last.Rules).As(SettingType.Of(Path.Last.Type))
        );
}

/// <summary>A key with its checked value.</summary>
internal sealed record Assignment(SettingPath Path, object? Value)
{
    public StudyValue Written(Func<string, string>? mapPath = null) =>
        Value is null ? StudyValue.TableOf([]) : SettingWriter.Unbind(Value, Path.Last.Rules, mapPath);
}

/// <summary>Matches a TOML table's keys to a settings record.</summary>
internal static class SettingBinder
{
    public static object BindTable(Type record, StudyValue table, string prefix)
    {
        Assignment[] assignments = [.. Entries(record, table, prefix).Select(entry => entry.Bind(prefix))];
        var bound = Apply(Setting.Defaults(record), assignments);
        CheckRequired(bound, assignments, table.Origin, prefix);
        return bound;
    }

    public static T Apply<T>(T record, IEnumerable<Assignment> assignments)
        where T : class =>
        assignments.Aggregate(record, (current, assignment) => (T)assignment.Path.With(current, assignment.Value));

    /// <summary>
    /// The keys of a table and of the tables in it, however they are cased, dotted or quoted. An unknown one is
    /// refused.
    /// </summary>
    public static List<SettingEntry> Entries(Type record, StudyValue table, string prefix = "")
    {
        List<SettingEntry> entries = [];
        void AddAll(Setting[] steps, StudyValue values)
        {
            foreach (var (key, value) in values.Table!)
            {
                var entry = Find(record, steps, key, value, prefix);
                if (entry.Path.Last.IsTable && entry.Value.Table is { Count: > 0 })
                {
                    AddAll(entry.Path.Steps, entry.Value);
                }
                else if (entry.Path.Last.IsTable && entry.Value.Table is null)
                {
                    var name = prefix + entry.Path.Key;
                    throw new InputException(
                        $"{value.Origin}: {name} is a table, not a value. "
                            + $"Write its keys under [{name}], or as {name}.KEY."
                    );
                }
                else if (entries.Any(other => other.Path.Key == entry.Path.Key))
                {
                    throw new InputException(
                        $"{value.Origin}: {prefix}{entry.Path.Key} is given twice. Remove one of them."
                    );
                }
                else
                {
                    entries.Add(entry);
                }
            }
        }

        AddAll([], table);
        return entries;
    }

    /// <summary>
    /// Follows a dotted key from the table that the steps lead to. Parts beyond a setting become tables in its value.
    /// </summary>
    public static SettingEntry Find(Type record, Setting[] steps, string key, StudyValue value, string prefix = "")
    {
        var parts = key.Split('.', 2);
        var setting = Setting
            .Of(steps.Length == 0 ? record : steps[^1].Type)
            .FirstOrDefault(known => Spelling.Same(known.Key, parts[0]))
            ?? throw new UnknownKeyException(record, steps, parts[0], value.Origin, prefix);
        Setting[] path = [.. steps, setting];
        if (parts.Length == 1)
        {
            return new SettingEntry(new SettingPath(path), value);
        }

        return setting.IsTable
            ? Find(record, path, parts[1], value, prefix)
            : new SettingEntry(new SettingPath(path), StudyValue.TableOf([(parts[1], value)], value.Origin));
    }

    /// <summary>Refuses a record that lacks a required key in any table that is present.</summary>
    public static void CheckRequired(
        object record,
        IReadOnlyCollection<Assignment> given,
        string origin,
        string prefix = ""
    )
    {
        void Check(object table, string tableKey)
        {
            foreach (var setting in Setting.Of(table.GetType()))
            {
                var key = tableKey + setting.Key;
                if (
                    setting.Rules.Required
                    && !given.Any(assignment => assignment.Path.IsWithin(key))
                    && !table.IsSet(setting.Key)
                )
                {
                    var example = setting.Rules.Example is { } text ? $", such as {setting.Key} = {text}" : "";
                    var place = tableKey.Length > 0 ? $" under [{prefix}{tableKey[..^1]}]" : "";
                    throw new InputException(
                        $"{origin}: {prefix}{key} is missing. {setting.Rules.Meaning} Add it{place}{example}."
                    );
                }

                if (setting.IsTable && setting.Get(table) is { } inner)
                {
                    Check(inner, key + ".");
                }
            }
        }

        Check(record, "");
    }
}
