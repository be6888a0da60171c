using System.Text;
using Polyad.Numerics;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Polyad.Studies;

/// <summary>Turns TOML into values that remember their lines.</summary>
internal sealed class TomlReader(Func<int, string> originOfLine)
{
    public const int MostCharacters = 4_000_000;
    public const int DeepestNesting = 16;

    public static StudyValue ReadFile(string text, string fileName)
    {
        if (text.Length > MostCharacters || text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(
                $"{fileName} is no study file: it is not text, or is over 4 million characters. "
                    + "'polyad init' prints one."
            );
        }

        var reader = new TomlReader(line => FormattableString.Invariant($"{fileName}, line {line + 1}"));
        return reader.Read(text) with { Origin = fileName };
    }

    /// <summary>One value, or null if the text is not one.</summary>
    public static StudyValue? TryReadValue(string text, string origin)
    {
        try
        {
            return new TomlReader(_ => origin).Read("value = " + text).Table is { Count: 1 } table
                ? table["value"]
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private StudyValue Read(string typed)
    {
        var root = StudyValue.TableOf([]);
        var document = Parse(typed);
        AddAll(root, document.KeyValues);
        foreach (var section in document.Tables)
        {
            var keys = KeysOf(section.Name!);
            var origin = OriginOf(section);
            if (section is TableArraySyntax)
            {
                var parent = Descend(root, keys[..^1], origin).Table!;
                parent.TryAdd(keys[^1], StudyValue.ListOf([], origin));
                (parent[keys[^1]].Items ?? throw Repeated(keys[^1], origin)).Add(StudyValue.TableOf([], origin));
            }

            AddAll(Descend(root, keys, origin), section.Items);
        }

        return root;
    }

    private DocumentSyntax Parse(string typed)
    {
        // Tomlyn throws an argument error for a backslash before the end of the text, or before half of a surrogate
        // pair.
        var text = TypedText.Repair(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(typed))) + "\n";
        try
        {
            // Repeated keys are found below, where the message can name them plainly.
            var document = SyntaxParser.Parse(
                text,
                new TomlSerializerOptions { MaxDepth = DeepestNesting },
                "",
                validate: false
            );
            var first = document
                .Diagnostics.Where(found => found.Kind == DiagnosticMessageKind.Error)
                .MinBy(found => found.Span.Start.Line);
            return first is null ? document : throw Unreadable(text, first.Span.Start.Line, first.Message);
        }
        catch (TomlException exception)
        {
            throw Unreadable(text, (exception.Line ?? 1) - 1, exception.Message);
        }
    }

    private InputException Unreadable(string text, int line, string cause)
    {
        var lines = text.TrimEnd().Split('\n');
        line = Math.Clamp(line, 0, lines.Length - 1);
        var shown = StudyValue.Excerpt(lines[line].Trim());
        return new InputException(
            $"{originOfLine(line)}: '{shown}' cannot be read as TOML. {TypedText.Advice(lines[line], cause)}"
        );
    }

    private void AddAll(StudyValue table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var keys = KeysOf(pair.Key!);
            var origin = OriginOf(pair.Key!);
            if (!Descend(table, keys[..^1], origin).Table!.TryAdd(keys[^1], ValueOf(pair.Value!)))
            {
                throw Repeated(keys[^1], origin);
            }
        }
    }

    private StudyValue ValueOf(ValueSyntax syntax)
    {
        var origin = OriginOf(syntax);
        if (syntax is InlineTableSyntax inline)
        {
            var table = StudyValue.TableOf([], origin);
            AddAll(table, inline.Items.Select(item => item.KeyValue!));
            return table;
        }

        return syntax switch
        {
            StringValueSyntax text => new(text.Value ?? "", origin),
            IntegerValueSyntax whole => new(whole.Value, origin),
            FloatValueSyntax number => new(number.Value, origin),
            BooleanValueSyntax flag => new(flag.Value, origin),
            DateTimeValueSyntax date => new(date.Token?.Text ?? "", origin),
            _ => ListOf([.. ((ArraySyntax)syntax).Items.Select(item => item.Value!)], origin),
        };
    }

    // In [0,1, 0,5] the spacing says that the tight commas are decimal ones. Two tight commas in a row say that they
    // are not.
    private StudyValue ListOf(ValueSyntax[] items, string origin)
    {
        bool[] tight = [.. items.Zip(items.Skip(1), (item, next) => next.Span.Offset == item.Span.End.Offset + 2)];
        var doubtful =
            items.All(item => item is IntegerValueSyntax)
            && tight.Contains(false)
            && !tight.Zip(tight.Skip(1)).Contains((true, true));
        return StudyValue.ListOf(
            items.Select(
                (item, index) =>
                    ValueOf(item) with
                    {
                        MayHaveDecimalComma = doubtful && tight.ElementAtOrDefault(index),
                    }
            ),
            origin
        );
    }

    private static StudyValue Descend(StudyValue table, string[] keys, string origin)
    {
        foreach (var key in keys)
        {
            table.Table!.TryAdd(key, StudyValue.TableOf([], origin));
            var next = table.Table[key].Items?.LastOrDefault() ?? table.Table[key];
            table = next.Table is null ? throw Repeated(key, origin) : next;
        }

        return table;
    }

    private string[] KeysOf(KeySyntax key)
    {
        string[] keys =
        [
            .. key
                .DotKeys.Select(part => part.Key)
                .Prepend(key.Key)
                .Select(part => (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? ""),
        ];
        return keys.Length <= DeepestNesting
            ? keys
            : throw new InputException($"{OriginOf(key)}: this key has too many parts. A key looks like model.rank.");
    }

    private string OriginOf(SyntaxNode node) => originOfLine(node.Span.Start.Line);

    private static InputException Repeated(string key, string origin) =>
        new($"{origin}: {StudyValue.KeyText(StudyValue.Excerpt(key))} is given twice. Remove one of them.");
}
