using System.Xml;
using System.Xml.Linq;
using Polyad.Formats.Sources;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Text;

/// <summary>XML without document types, so that it can name no other file. Namespaces are ignored.</summary>
internal static class XmlText
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        CheckCharacters = false,
        IgnoreWhitespace = true,
    };

    public static XElement Read(IFileSource files, string path) =>
        Parse(TextFile.Read(files, path, anyCodePage: true), path);

    public static XElement Parse(string text, string path)
    {
        text = text.TrimStart();
        try
        {
            // Building a tree takes time and stack in proportion to its depth.
            using var scout = XmlReader.Create(new StringReader(text), Settings);
            while (scout.Read())
            {
                Limits.Check(path, scout.Depth, Limits.Nesting, "levels of nesting");
            }

            using var reader = XmlReader.Create(new StringReader(text), Settings);
            return XElement.Load(reader);
        }
        catch (Exception exception) when (exception is XmlException or ArgumentException)
        {
            throw FileErrors.Damaged(path, $"its XML is not well formed");
        }
    }

    /// <summary>The elements that these names lead to, each a child of the one before.</summary>
    public static IEnumerable<XElement> All(this XElement parent, params string[] names)
    {
        IEnumerable<XElement> found = [parent];
        foreach (var name in names)
        {
            found = found.Elements().Where(child => child.Name.LocalName == name);
        }

        return found;
    }

    /// <summary>Empty if there is no such child.</summary>
    public static string TextOf(this XElement parent, string name) =>
        parent.All(name).FirstOrDefault()?.Value.Trim() ?? "";

    /// <summary>NaN if there is no such child, or it holds no finite number.</summary>
    public static double NumberOf(this XElement parent, string name) => HeaderNumber.Parse(parent.TextOf(name));

    public static Position PositionOf(this XElement parent, string x, string y, string z) =>
        new(parent.NumberOf(x), parent.NumberOf(y), parent.NumberOf(z));
}
