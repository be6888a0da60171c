using Polyad.Studies;

namespace Polyad.Analyses.Framework;

/// <summary>
/// The keys of <c>[model]</c> that only some methods use. A study that sets one for another method is refused; in a
/// sweep over methods, each cell drops those that are not its own.
/// </summary>
internal static class MethodKeys
{
    public static string[] Unused(params (bool IsUsed, string[] Keys)[] groups) =>
        [.. groups.Where(group => !group.IsUsed).SelectMany(group => group.Keys)];

    public static void Refuse(Study study, Enum method, IEnumerable<string> unused) =>
        study.RefuseIfSet(
            $"does not apply to model.method = \"{SettingType.Word(method)}\"",
            [.. unused.Select(key => "model." + key)]
        );

    /// <summary>A copy with these keys back at their defaults.</summary>
    public static TModel Drop<TModel>(TModel model, IEnumerable<string> unused)
        where TModel : notnull, new() =>
        unused
            .Select(key => Setting.Of(typeof(TModel)).Single(setting => setting.Key == key))
            .Aggregate(model, (copy, setting) => (TModel)setting.With(copy, setting.Get(new TModel())!));
}
