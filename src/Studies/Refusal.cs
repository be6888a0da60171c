using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>Input errors whose numbers do not depend on the locale.</summary>
internal static class Refusal
{
    public static InputException Of(FormattableString problem, string remedy) =>
        new($"{FormattableString.Invariant(problem)}. {remedy}");

    /// <summary>Refuses the first of these keys of a table that is set; with no keys, any key of the table.</summary>
    /// <param name="reason">Continues "table.key = value ...".</param>
    public static void IfSet(string table, object settings, string reason, params string[] keys)
    {
        try
        {
            settings.RefuseIfSet(
                reason,
                keys.Length > 0 ? keys : [.. Setting.Of(settings.GetType()).Select(setting => setting.Key)]
            );
        }
        catch (InputException refused)
        {
            throw new InputException($"{table}.{refused.Message}", refused);
        }
    }
}
