using Polyad.Formats.Binary;
using Polyad.Formats.Variables;

namespace Polyad.Formats.Hdf5;

/// <summary>
/// An HDF5 file as variables. MAT 7.3 is HDF5 with conventions: axes are reversed, an attribute names the class, a cell
/// array is a dataset of references, and an array of structures is a group of such datasets without a class.
/// </summary>
internal sealed class HdfVariables(HdfFile file, bool isMatlab)
{
    private const string ClassAttribute = "MATLAB_class";

    private readonly HdfTexts texts = new(file);

    public static StructVariable Open(ByteSource bytes, bool isMatlab)
    {
        var (file, root) = HdfFile.Open(bytes);
        var variables = new HdfVariables(file, isMatlab);
        var group = new HdfObject(file, root);
        return variables.WithAttributes(variables.AsStruct(HdfGroup.Members(group)), group);
    }

    private T WithAttributes<T>(T variable, HdfObject item)
        where T : Variable
    {
        var attributes = new Lazy<Variable>(() => HdfDataset.OpenAttributes(item, texts));
        variable.Attributes = () => attributes.Value;
        return variable;
    }

    private StructVariable AsStruct(HdfMember[] members)
    {
        members = [.. members.Where(member => !(isMatlab && member.Name.StartsWith('#')))];
        return new StructVariable([.. members.Select(member => member.Name)], index => Read(members[index]));
    }

    private Variable Read(HdfMember member) => member.Target is { } target ? new HdfLink(target) : Read(member.Address);

    private Variable Read(long address)
    {
        if (address == HdfFile.Undefined)
        {
            return new OtherVariable(HdfLink.Kind);
        }

        var item = new HdfObject(file, address);
        var matlabClass = isMatlab ? item.Attribute(ClassAttribute) : null;
        if (isMatlab && (item.Attribute("MATLAB_sparse") ?? item.Attribute("MATLAB_object_decode")) is not null)
        {
            return new OtherVariable("a sparse matrix or a MATLAB object");
        }

        if (item.Find(HdfMessage.Layout) is null)
        {
            return WithAttributes(ReadGroup(HdfGroup.Members(item)), item);
        }

        var data = HdfDataset.Open(item);
        return data switch
        {
            _ when isMatlab && item.Attribute("MATLAB_empty") is not (null or "") => Variable.Nothing,
            null => HdfDataset.OpenTexts(item, texts)
                ?? new OtherVariable("text, complex, compound, or stored in another file"),
            _ when HdfDataset.HoldsReferences(item) => ReadReferences(data),
            _ when matlabClass == "char" => TextVariable.FromCodes(new ReversedArray(data)),
            _ => WithAttributes(new NumericVariable(isMatlab ? new ReversedArray(data) : data), item),
        };
    }

    private ListVariable ReadReferences(ArrayData data)
    {
        Limits.Check(file.Path, data.Length, Limits.Items, "members in one variable");
        var addresses = new Lazy<double[]>(data.ReadAll);
        return new ListVariable((int)data.Length, index => Read(file.Origin + (long)addresses.Value[index]));
    }

    private Variable ReadGroup(HdfMember[] members)
    {
        if (!IsArrayOfStructures(members))
        {
            return AsStruct(members);
        }

        string[] fields = [.. members.Select(member => member.Name)];
        Lazy<ListVariable?>[] columns =
        [
            .. members.Select(member => new Lazy<ListVariable?>(() => ReadColumn(member.Address))),
        ];
        return new ListVariable(columns[0].Value?.Count ?? 0, index => new StructVariable(fields, field =>
            columns[field].Value is { } column && index < column.Count ? column.At(index) : Variable.Nothing
        ));
    }

    private bool IsArrayOfStructures(HdfMember[] members)
    {
        if (!isMatlab || members.Length == 0 || members[0].Address == HdfFile.Undefined)
        {
            return false;
        }

        var first = new HdfObject(file, members[0].Address);
        return HdfDataset.HoldsReferences(first) && first.Attribute(ClassAttribute) is null;
    }

    /// <summary>One field of all the structures in an array.</summary>
    private ListVariable? ReadColumn(long address)
    {
        var column = new HdfObject(file, address);
        return HdfDataset.HoldsReferences(column) && HdfDataset.Open(column) is { } data ? ReadReferences(data) : null;
    }
}
