using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Reflection;
using System.Text;

namespace Polyad.Tasks.Storage;

/// <summary>The revision of each kind of work in this release, and with it the names of records.</summary>
internal sealed class Revisions
{
    public const int First = 1;

    private static readonly ConcurrentDictionary<Type, RecordedAttribute> Kinds = new();

    private readonly SortedDictionary<string, int> raised;

    private Revisions(SortedDictionary<string, int> raised) => this.raised = raised;

    /// <summary>The kinds of work that are past their first revision.</summary>
    public IReadOnlyDictionary<string, int> Raised => raised;

    /// <summary>As the types of these assemblies declare them.</summary>
    public static Revisions In(IEnumerable<Assembly> assemblies)
    {
        var kinds = assemblies
            .SelectMany(assembly => assembly.GetTypes())
            .Where(type => type.IsSealed && !type.IsNested)
            .Select(type => type.GetCustomAttribute<RecordedAttribute>())
            .OfType<RecordedAttribute>()
            .Where(kind => kind.Revision > First);
        return new(new(kinds.ToDictionary(kind => kind.Name, kind => kind.Revision), StringComparer.Ordinal));
    }

    /// <summary>The stable name of this kind of work, followed by those of the work that it runs within itself.</summary>
    public static IEnumerable<string> KindsOf(Type type)
    {
        var kind = Kinds.GetOrAdd(type, Declaration);
        return kind.Runs.SelectMany(KindsOf).Prepend(kind.Name);
    }

    public int Of(string kind) => raised.GetValueOrDefault(kind, First);

    /// <summary>The revisions of a later release that corrects one kind of work.</summary>
    public Revisions Raising(string kind) => new(new(raised, StringComparer.Ordinal) { [kind] = Of(kind) + 1 });

    /// <summary>The hash of a record's kind, revision and properties. It is the same in any process and any release.</summary>
    public StoreKey NameOf(object record)
    {
        string[] kinds = [.. KindsOf(record.GetType())];
        var label = RecordLayout.LabelOf(kinds[0]) + Describe(kinds.Where(raised.ContainsKey));
        var hash = new XxHash128();
        hash.Append(Encoding.UTF8.GetBytes(label));
        hash.Append(ValueCodec.EncodeIdentity(record));
        return StoreKey.OfRecord(hash.GetCurrentHash());
    }

    public override string ToString() => Describe(raised.Keys);

    private static RecordedAttribute Declaration(Type type) =>
        type.GetCustomAttribute<RecordedAttribute>()
        ?? throw new InvalidOperationException($"{type} needs a [Recorded] name to be stored under.");

    private string Describe(IEnumerable<string> kinds) =>
        string.Concat(kinds.Select(kind => FormattableString.Invariant($" {kind}@{Of(kind)}")));
}
