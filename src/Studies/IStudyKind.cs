using System.Collections.Concurrent;
using Polyad.Numerics;

namespace Polyad.Studies;

/// <summary>An analysis, as far as a study file is concerned.</summary>
internal interface IStudyKind
{
    /// <summary>The value of <c>analysis</c> in a study file.</summary>
    string Name { get; }

    /// <summary>The question that it answers, in one line.</summary>
    string Purpose { get; }

    /// <summary>
    /// The few keys, in TOML, that a new study starts with. The template shows every other key as a comment.
    /// </summary>
    string Starter { get; }

    Type StudyType { get; }
}

/// <summary>The analyses that a study file can name.</summary>
internal sealed class StudyKinds(IReadOnlyList<IStudyKind> listed)
{
    private readonly ConcurrentDictionary<string, IStudyKind> unlisted = new();

    public IReadOnlyList<IStudyKind> Listed => listed;

    public IStudyKind Find(string name)
    {
        string[] names = [.. listed.Select(kind => kind.Name)];
        return listed.FirstOrDefault(kind => Spelling.Same(kind.Name, name))
            ?? unlisted.GetValueOrDefault(name)
            ?? throw new InputException(
                $"analysis = {StudyValue.Quote(name)} is not known.{Spelling.Suggest(name, names)} "
                    + $"Choose one of: {string.Join(", ", names)}."
            );
    }

    /// <summary>Lets this process find an analysis that is not offered to users, such as a test's.</summary>
    public void AddUnlisted(IStudyKind kind) => unlisted[kind.Name] = kind;
}
