using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>
/// Lets an analysis refuse a setting that would have no effect. A key counts as set when it differs from its default,
/// not when it is merely written, because the resolved study writes every default.
/// </summary>
internal static class SettingChecks
{
    /// <param name="settings">A study, or one of its tables.</param>
    /// <param name="key">Dotted, from that record.</param>
    public static bool IsSet(this object settings, string key) => Changed(settings, key) is not null;

    /// <param name="reason">
    /// Continues "model.max_rank = 8 ...", such as "applies only when model.rank = "auto"".
    /// </param>
    public static void RefuseIfSet(this object settings, string reason, params string[] keys)
    {
        foreach (var key in keys)
        {
            if (Changed(settings, key) is { } value)
            {
                var shown = value.Table is null ? $"{key} = {StudyValue.Excerpt(value.ToString())}" : key;
                throw new InputException($"{shown} {reason.TrimEnd('.')}. Remove it.");
            }
        }
    }

    private static StudyValue? Changed(object settings, string key)
    {
        List<Setting> steps = [];
        foreach (var part in key.Split('.'))
        {
            steps.Add(
                Setting
                    .Of(steps.Count == 0 ? settings.GetType() : steps[^1].Type)
                    .FirstOrDefault(setting => setting.Key == part)
                    ?? throw new ArgumentException($"{settings.GetType().Name} has no setting {key}.", nameof(key))
            );
        }

        var path = new SettingPath([.. steps]);
        StudyValue? Written(object record) =>
            path.Get(record) is { } value ? SettingWriter.Unbind(value, path.Last.Rules) : null;
        var written = Written(settings);
        return written?.ToString() == Written(Setting.Defaults(settings.GetType()))?.ToString() ? null : written;
    }
}
