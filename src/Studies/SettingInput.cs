using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>What the user wrote for one key, to be read as a .NET type under the key's rules.</summary>
internal sealed class SettingInput
{
    private readonly string key;
    private readonly StudyValue written;
    private readonly SettingAttribute rules;

    // The part of what was written that is being read: all of it, or an item.
    private readonly StudyValue part;

    public SettingInput(string key, StudyValue written, SettingAttribute rules)
        : this(key, written, rules, written) { }

    private SettingInput(string key, StudyValue written, SettingAttribute rules, StudyValue part)
    {
        this.key = key;
        this.written = written;
        this.rules = rules;
        this.part = part;
    }

    /// <summary>
    /// Reads it if it has the form of that type. A value of the right form that breaks a rule is still refused.
    /// </summary>
    public bool Is<T>([MaybeNullWhen(false)] out T value)
    {
        var fits = Fits(SettingType.Of(typeof(T)), part);
        value = fits ? As<T>() : default;
        return fits;
    }

    public T As<T>() => (T)As(SettingType.Of(typeof(T)));

    /// <param name="rule">Continues "model.rank = 0 ...", such as "must be at least 1".</param>
    public InputException Error(string rule)
    {
        var item = ReferenceEquals(part, written) ? "" : $" holds {StudyValue.Excerpt(part.ToString())}, which";
        var ending = rule.EndsWith('.') || rule.EndsWith('?') ? "" : ".";
        return new InputException(
            $"{part.Origin}: {key} = {StudyValue.Excerpt(written.ToString())}{item} {rule}{ending}"
        );
    }

    public object As(SettingType type) =>
        type.Kind switch
        {
            SettingKind.Whole => ReadWhole(type),
            SettingKind.Number => ReadNumber(type),
            SettingKind.Flag => FlagOf(part) ?? throw Mismatch(type),
            SettingKind.Text or SettingKind.Choice => ReadWord(type),
            SettingKind.List => ReadList(type),
            SettingKind.Dictionary => ReadDictionary(type),
            SettingKind.Table => part.Table is null
                ? throw Mismatch(type)
                : SettingBinder.BindTable(type.Type, part, key + "."),
            _ => type.BindCustom(this),
        };

    private bool Fits(SettingType type, StudyValue value) =>
        type.Kind switch
        {
            SettingKind.Whole => NumberOf(value) is { } number && double.IsInteger(number),
            SettingKind.Number => NumberOf(value) is not null,
            SettingKind.Flag => FlagOf(value) is not null,
            SettingKind.Text => value.Content is string,
            SettingKind.Choice => value.Content is string text
                && type.Words(rules)!.Any(word => Spelling.Same(word, text)),
            SettingKind.List => value.Items?.All(item => Fits(type.Item!, item)) ?? Fits(type.Item!, value),
            SettingKind.Custom => type.Type != typeof(Interval)
                || (value.Items is [_, _] ends && ends.All(end => NumberOf(end) is not null)),
            _ => value.Table is not null,
        };

    // Spreadsheets and scripts put quotes around numbers.
    private static double? NumberOf(StudyValue value) =>
        value.Content switch
        {
            long whole => whole,
            double number => number,
            string text
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    && double.IsFinite(number) => number,
            _ => null,
        };

    private static bool? FlagOf(StudyValue value) =>
        value.Content as bool? ?? (bool.TryParse(value.Content as string, out var flag) ? flag : null);

    private object ReadWhole(SettingType type)
    {
        var number = Fits(type, part) ? InRange(NumberOf(part)!.Value) : throw Mismatch(type);
        const double LargestExact = 1L << 53;
        var isInexact = part.Content is not long && Math.Abs(number) > LargestExact;
        if (type.Type == typeof(int) ? Math.Abs(number) > int.MaxValue : isInexact)
        {
            throw Error("is too large. Choose a smaller number");
        }

        return type.Type == typeof(int) ? (object)(int)number : part.Content as long? ?? (long)number;
    }

    private double ReadNumber(SettingType type) =>
        part.MayHaveDecimalComma
            ? throw Error(
                "seems to be followed by a decimal comma. Write decimals with a point, or put a space after every comma"
            )
            : InRange(NumberOf(part) ?? throw Mismatch(type));

    private double InRange(double number)
    {
        if (!double.IsFinite(number))
        {
            throw Error("must be a finite number");
        }

        if (number < rules.Min || number <= rules.Above || number > rules.Max)
        {
            throw Error($"must be {SettingType.Bounds(rules)}");
        }

        return number;
    }

    private object ReadWord(SettingType type)
    {
        // Event codes and channel names are often numbers.
        var text = part.Content is long ? part.ToString() : part.Content as string ?? throw Mismatch(type);
        if (type.Words(rules) is not { } words)
        {
            return rules.IsPath ? text.Replace('\\', '/') : text;
        }

        var word = words.FirstOrDefault(word => Spelling.Same(word, text))
            ?? throw Error($"must be {type.DescribeShape(rules)}.{Spelling.Suggest(text, words)}");
        return type.Kind == SettingKind.Text
            ? word
            : Enum.GetValues(type.Type).Cast<object>().First(member => SettingType.Word(member) == word);
    }

    private Array ReadList(SettingType type)
    {
        // An interval is itself a list, and still counts as a list of one.
        var single = part.Items is null || (type.Item!.Type == typeof(Interval) && part.Items is [{ Items: null }, ..]);
        var items = single ? [part] : part.Items!;
        var list = Array.CreateInstance(type.Type.GetElementType()!, items.Count);
        for (var index = 0; index < items.Count; index++)
        {
            list.SetValue(new SettingInput(key, written, rules, items[index]).As(type.Item!), index);
        }

        return list;
    }

    private IDictionary ReadDictionary(SettingType type)
    {
        var dictionary = (IDictionary)Activator.CreateInstance(type.Type)!;
        foreach (var (name, value) in part.Table ?? throw Mismatch(type))
        {
            dictionary.Add(name, new SettingInput($"{key}.{StudyValue.KeyText(name)}", value, rules).As(type.Item!));
        }

        return dictionary;
    }

    private InputException Mismatch(SettingType type)
    {
        var isWholeList = part.Items is { Count: > 1 } && ReferenceEquals(part, written);
        var advice = (type.Kind, part.Content) switch
        {
            (SettingKind.Number, string text) when text.Contains(',', StringComparison.Ordinal) =>
                ". Write decimals with a point",
            (< SettingKind.List, _) when isWholeList => ". To try several values, list them under [sweep]",
            (SettingKind.Text, double or bool) => ". Put it in quotes",
            _ => "",
        };
        return Error($"must be {type.DescribeShape(rules)}{advice}");
    }
}
