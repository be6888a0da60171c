using System.IO.Enumeration;
using Polyad.Formats.Sources;
using Polyad.Reports;
using Polyad.Studies;
using Polyad.Tasks.Storage;

namespace Polyad.Inputs.Files;

/// <summary>The subjects of <c>input.exclude_subjects</c>. Their files are never opened.</summary>
internal sealed class SubjectExclusion(string[] patterns)
{
    public bool Covers(string name) => patterns.Any(pattern => Matches(pattern, name));

    /// <summary>A slip in a name would otherwise leave the subject in without a word.</summary>
    public void Check(string[] found, IEnumerable<string> opened, IFileSource files)
    {
        // A silo is sent only the files that are used, so it cannot see who was left out.
        var seesAll = files is not (StoredInputs or FileSet);
        if (seesAll && patterns.FirstOrDefault(pattern => !found.Any(name => Matches(pattern, name))) is { } absent)
        {
            throw Refusal.Of(
                $"input.exclude_subjects has \"{absent}\", which is no subject",
                $"They are {Words.List(found.Distinct(), 12)}.{Spelling.Suggest(absent, found)}"
            );
        }

        if (opened.All(Covers))
        {
            throw Refusal.Of($"input.exclude_subjects leaves no subject", "Narrow it.");
        }
    }

    private static bool Matches(string pattern, string name) =>
        FileSystemName.MatchesSimpleExpression(pattern, name)
        || FileSystemName.MatchesSimpleExpression("sub-" + pattern, name);
}
