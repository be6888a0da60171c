using System.Collections;
using System.Globalization;
using System.Text;

namespace Polyad.Studies;

/// <summary>Turns settings back into TOML, in one form for each value.</summary>
internal static class SettingWriter
{
    /// <param name="mapPath">Rewrites the text of settings that are paths.</param>
    public static StudyValue Unbind(object value, SettingAttribute rules, Func<string, string>? mapPath = null) =>
        value switch
        {
            string text => new(rules.IsPath && mapPath is not null && text.Length > 0 ? mapPath(text) : text),
            int whole => new((long)whole),
            long or double or bool => new(value),
            Enum member => new(SettingType.Word(member)),
            ISettingValue custom => Unbind(custom.Unbind(), rules, mapPath),
            IDictionary table => StudyValue.TableOf(
                table.Keys.Cast<string>().Select(key => (key, Unbind(table[key]!, rules, mapPath)))
            ),
            IEnumerable items => StudyValue.ListOf(items.Cast<object>().Select(item => Unbind(item, rules, mapPath))),
            _ => StudyValue.TableOf(
                Present(value).Select(pair => (pair.Setting.Key, Unbind(pair.Value, pair.Setting.Rules, mapPath)))
            ),
        };

    /// <summary>Appends every key that has a value, and each table under its heading.</summary>
    /// <param name="omitted">Dotted keys, or tables, to leave out.</param>
    public static void Append(
        StringBuilder text,
        object record,
        Func<string, string>? mapPath,
        IReadOnlySet<string>? omitted,
        string prefix = ""
    )
    {
        foreach (var (setting, value) in Present(record))
        {
            if (omitted?.Contains(prefix + setting.Key) == true)
            {
                continue;
            }

            if (setting.IsTable)
            {
                text.Append(CultureInfo.InvariantCulture, $"\n[{prefix}{setting.Key}]\n");
                Append(text, value, mapPath, omitted, $"{prefix}{setting.Key}.");
            }
            else if (setting.NamesTables)
            {
                text.Append(CultureInfo.InvariantCulture, $"\n[{prefix}{setting.Key}]\n");
                text.AppendJoin("", Lines(Unbind(value, setting.Rules, mapPath)).Select(line => line + "\n"));
            }
            else
            {
                text.Append(setting.Key).Append(" = ").Append(Unbind(value, setting.Rules, mapPath)).Append('\n');
            }
        }
    }

    public static IEnumerable<string> Lines(StudyValue table) =>
        table.Table!.Select(pair => $"{StudyValue.KeyText(pair.Key)} = {pair.Value}");

    private static IEnumerable<(Setting Setting, object Value)> Present(object record) =>
        Setting
            .Of(record.GetType())
            .Select(setting => (Setting: setting, Value: setting.Get(record)!))
            .Where(pair => pair.Value is not null);
}
