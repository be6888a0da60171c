using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace Polyad.Studies;

internal enum SettingKind
{
    Whole,
    Number,
    Flag,
    Text,
    Choice,
    List,
    Dictionary,
    Table,
    Custom,
}

/// <summary>How values of a .NET type appear in a study file.</summary>
/// <param name="Item">The type of a list's items, or of a dictionary's values.</param>
internal sealed record SettingType(Type Type, SettingKind Kind, SettingType? Item = null)
{
    private static readonly ConcurrentDictionary<Type, SettingType> Known = new();

    public static SettingType Of(Type type) => Known.GetOrAdd(Nullable.GetUnderlyingType(type) ?? type, Classify);

    /// <summary>A member of an enum as users write it.</summary>
    public static string Word(object member) => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString()!);

    /// <summary>The words allowed, for a choice or for text that the rules limit; otherwise null.</summary>
    public string[]? Words(SettingAttribute rules) =>
        rules.Choices ?? (Kind == SettingKind.Choice ? [.. Enum.GetValues(Type).Cast<object>().Select(Word)] : null);

    /// <summary>What may be written, such as "a whole number, at least 1".</summary>
    public string Describe(SettingAttribute rules) =>
        DescribeShape(rules) + (Bounds(rules) is { Length: > 0 } bounds ? $", {bounds}" : "");

    public static string Bounds(SettingAttribute rules)
    {
        string? Bound(string words, double limit) =>
            double.IsFinite(limit)
                ? $"{words} {limit.ToString("#,0.############", CultureInfo.InvariantCulture)}"
                : null;
        return string.Join(
            " and ",
            new[]
            {
                Bound("at least", rules.Min),
                Bound("above", rules.Above),
                Bound("at most", rules.Max),
            }.OfType<string>()
        );
    }

    public string DescribeShape(SettingAttribute rules) =>
        Kind switch
        {
            SettingKind.Whole => "a whole number",
            SettingKind.Number => "a number",
            SettingKind.Flag => "true or false",
            SettingKind.Text or SettingKind.Choice when Words(rules) is { } words => (words.Length > 1 ? "one of " : "")
                + string.Join(", ", words.Select(StudyValue.Quote)),
            SettingKind.Text => rules.IsPath ? "a path" : "text",
            SettingKind.List when Item!.Kind == SettingKind.List => $"a list, each item {Item.DescribeShape(rules)}",
            SettingKind.List => $"{Item!.DescribeShape(rules)} or a list of them",
            SettingKind.Dictionary => $"a table of names, each with {Item!.DescribeShape(rules)}",
            SettingKind.Table =>
                $"a table with the keys {string.Join(", ", Setting.Of(Type).Select(setting => setting.Key))}",
            _ => CallCustom<string>(nameof(ExpectedOf)),
        };

    public object BindCustom(SettingInput input) => CallCustom<object>(nameof(BindOf), input);

    private static SettingType Classify(Type type) =>
        type switch
        {
            _ when type == typeof(int) || type == typeof(long) => new(type, SettingKind.Whole),
            _ when type == typeof(double) => new(type, SettingKind.Number),
            _ when type == typeof(bool) => new(type, SettingKind.Flag),
            _ when type == typeof(string) => new(type, SettingKind.Text),
            { IsEnum: true } => new(type, SettingKind.Choice),
            { IsArray: true } => new(type, SettingKind.List, Of(type.GetElementType()!)),
            _ when typeof(ISettingValue).IsAssignableFrom(type) => new(type, SettingKind.Custom),
            _ when IsDictionary(type) => new(type, SettingKind.Dictionary, Of(type.GenericTypeArguments[1])),
            _ when HasSettings(type) => new(type, SettingKind.Table),
            _ => throw new NotSupportedException(
                $"A setting cannot have the type {type}. Give that type settings, or implement ISettingValue."
            ),
        };

    private static bool IsDictionary(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(OrderedDictionary<,>);

    private static bool HasSettings(Type type) =>
        type.GetProperties().Any(property => Attribute.IsDefined(property, typeof(SettingAttribute)));

    private static string ExpectedOf<T>()
        where T : ISettingValue<T> => T.Expected;

    private static T BindOf<T>(SettingInput input)
        where T : ISettingValue<T> => T.Bind(input);

    private TResult CallCustom<TResult>(string method, params object[] arguments) =>
        (TResult)
            typeof(SettingType)
                .GetMethod(method, BindingFlags.Static | BindingFlags.NonPublic)!
                .MakeGenericMethod(Type)
                .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, CultureInfo.InvariantCulture)!;
}
