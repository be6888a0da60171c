using System.Globalization;
using Polyad.Formats.Binary;

namespace Polyad.Formats.Variables;

/// <summary>A value in a MAT, .npz or HDF5 file. Containers read their members only when asked.</summary>
internal abstract class Variable
{
    /// <summary>What an absent member is, so that optional fields need no checks.</summary>
    public static Variable Nothing { get; } = new OtherVariable("nothing");

    /// <summary>The first value of a numeric array, or a number written as text.</summary>
    public virtual double? Number => null;

    /// <summary>Text, or a single number as text; otherwise empty.</summary>
    public virtual string Text => "";

    /// <summary>
    /// The members of a list or of an array of structures, or the rows of a text; anything else is its own only item.
    /// </summary>
    public virtual IEnumerable<Variable> Items => this == Nothing ? [] : [this];

    public virtual IReadOnlyList<string> Fields => [];

    public virtual Variable this[string field] => Nothing;

    /// <summary>HDF5's notes on a dataset or group, as a structure.</summary>
    public Func<Variable> Attributes { get; set; } = () => Nothing;
}

internal sealed class NumericVariable(ArrayData data) : Variable
{
    public ArrayData Data => data;

    public override double? Number =>
        data.Length == 0 ? null : data.Read(new int[data.Shape.Length], [.. data.Shape.Select(_ => 1)])[0];

    public override string Text => data.Length == 1 ? Number!.Value.ToString(CultureInfo.InvariantCulture) : "";
}

internal sealed class TextVariable(string[] rows) : Variable
{
    /// <summary>Longer texts are comments and histories, which nothing reads.</summary>
    public const int MostCharacters = 1 << 20;

    public override double? Number =>
        double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    public override string Text => rows.Length > 0 ? rows[0].Trim(' ', '\0') : "";

    public override IEnumerable<Variable> Items => rows.Select(row => new TextVariable([row]));

    /// <summary>From MATLAB's matrix of UTF-16 codes, which has a text in each row.</summary>
    public static Variable FromCodes(ArrayData codes)
    {
        if (codes.Length == 0)
        {
            return new TextVariable([]);
        }

        if (codes.Length > MostCharacters || codes.Shape.Length == 0)
        {
            return new OtherVariable("text");
        }

        var letters = codes.ReadAll().Select(code => (char)code);
        var width = (int)(codes.Length / codes.Shape[0]);
        return new TextVariable([.. letters.Chunk(width).Select(row => new string(row))]);
    }
}

/// <summary>A cell array, or an array of structures.</summary>
internal sealed class ListVariable(int count, Func<int, Variable> item) : Variable
{
    public int Count => count;

    public override IEnumerable<Variable> Items => Enumerable.Range(0, count).Select(item);

    public Variable At(int index) => item(index);
}

/// <summary>A structure, a group, or a whole file.</summary>
internal sealed class StructVariable(IReadOnlyList<string> fields, Func<int, Variable> member) : Variable
{
    public override IReadOnlyList<string> Fields => fields;

    public override Variable this[string field]
    {
        get
        {
            for (var index = 0; index < fields.Count; index++)
            {
                if (fields[index] == field)
                {
                    return member(index);
                }
            }

            return Nothing;
        }
    }

    public IEnumerable<(string Name, Variable Value)> Members => fields.Select((name, index) => (name, member(index)));
}

/// <summary>Something that is not read, such as a sparse matrix or an object.</summary>
internal class OtherVariable(string description) : Variable
{
    public string Description => description;
}
