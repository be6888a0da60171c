using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>One <c>--set KEY=VALUE</c>.</summary>
/// <param name="Value">Null when nothing follows the sign, which removes the key.</param>
internal sealed record StudyOverride(string Key, StudyValue? Value)
{
    private const string Origin = "--set";

    public static StudyOverride Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var value])
        {
            throw new InputException(
                $"--set {StudyValue.Excerpt(text)}: write it as KEY=VALUE, such as --set model.rank=8."
            );
        }

        return new StudyOverride(
            key.Replace("\"", "", StringComparison.Ordinal),
            value.Length == 0 ? null : ReadValue(value)
        );
    }

    /// <summary>The rest of the key if it lies in that table, "" if it is that table, and otherwise null.</summary>
    public string? KeyWithin(string table) =>
        Key.Split('.', 2) is var parts && Spelling.Same(parts[0], table) ? parts.ElementAtOrDefault(1) ?? "" : null;

    /// <summary>Changes the entries, and returns the keys that it set or removed.</summary>
    public string[] ApplyTo(List<SettingEntry> entries, Type record)
    {
        var target = SettingBinder.Find(record, [], Key, Value ?? new StudyValue("", Origin));
        var index = entries.FindIndex(entry => entry.Path.Key == target.Path.Key);
        if (
            Key.Count(letter => letter == '.') >= target.Path.Steps.Length
            && index >= 0
            && entries[index].Value.Table is { } names
        )
        {
            // One name of a table of names, such as epochs.classes.rest: the others stay.
            var name = target.Value.Table!.GetAt(0).Key;
            if (name.Split('.', 2) is [var outer, var key] && names.GetValueOrDefault(outer)?.Table is { } settings)
            {
                // One setting of one name, such as contrasts.sex.measure.
                names = settings;
                name = key;
            }

            if (Value is null)
            {
                names.Remove(name);
            }
            else
            {
                names[name] = Value;
            }

            return [target.Path.Key];
        }

        var added = Value is null ? [] : SettingBinder.Entries(record, StudyValue.TableOf([(Key, Value)]));
        string[] keys = Value is null
            ? [target.Path.Key]
            : [.. added.Where(entry => !entry.Path.Last.IsTable).Select(entry => entry.Path.Key)];
        entries.RemoveAll(entry => keys.Any(entry.Path.IsWithin));
        entries.AddRange(added);
        return keys;
    }

    // TOML would take the rest of 12#3 for a comment.
    private static bool HasBareHash(string text) =>
        text.Contains('#', StringComparison.Ordinal) && text[0] is not ('"' or '\'' or '[' or '{');

    // A shell takes the quotes away, so what is not TOML is text, or a list of texts.
    private static StudyValue ReadValue(string text)
    {
        if (!HasBareHash(text) && TomlReader.TryReadValue(text, Origin) is { } value)
        {
            return value;
        }

        if (text is ['[', .. var inner, ']'] && inner.AsSpan().IndexOfAny("[];") < 0)
        {
            var items = inner.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            return StudyValue.ListOf(items.Select(ReadValue), Origin);
        }

        return new StudyValue(text, Origin);
    }
}
