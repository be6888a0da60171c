using Polyad.Formats.Sources;
using Polyad.Formats.Tables;
using Polyad.Inputs.Files;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Inputs.Design;

/// <summary>The conditions of a study, and what its participants table and its paths say of each subject.</summary>
internal sealed class StudyDesign
{
    private const string GroupColumn = "group";

    private readonly ParticipantTable? table;
    private readonly int[] rows;
    private readonly OrderedDictionary<string, string[]> labels = [];
    private readonly bool groupsAreInPaths;

    public StudyDesign(FoundSubject[] subjects, InputRequest request, IFileSource files, List<string> warnings)
    {
        Settings = request.Design ?? new();
        string[] names = [.. subjects.Select(subject => subject.Name)];
        var path = Settings.Participants ?? BidsTable(request, files);
        table = path is null ? null : new ParticipantTable(files, path);
        rows = table?.RowsOf(names) ?? [];
        if (table is not null)
        {
            CheckRows(table, path!, names, request.Input, warnings);
            foreach (var column in table.Columns)
            {
                labels[column] = BySubject(table.Labels(column), "");
            }
        }

        groupsAreInPaths = subjects.Any(subject => subject.Runs.Any(run => run.Group is not null));
        if (groupsAreInPaths)
        {
            AddGroups(subjects, path);
        }

        var found = subjects
            .SelectMany(subject => subject.Runs)
            .Select(run => run.Condition)
            .OfType<string>()
            .Distinct();
        Conditions = (Settings.Events ?? Settings.Conditions)?.Keys.ToArray()
            ?? [.. found.Order(NaturalOrder.Instance)];
        Subjects =
        [
            .. subjects.Select(
                (subject, index) =>
                    new SubjectFacts(
                        labels.ToDictionary(column => column.Key, column => column.Value[index]),
                        [.. subject.Runs.Select(run => run.Condition)]
                    )
            ),
        ];
    }

    public DesignSettings Settings { get; }

    /// <summary>Their names, in the study's order; none where there are no conditions.</summary>
    public string[] Conditions { get; }

    public IReadOnlyList<string> Columns => labels.Keys;

    public SubjectFacts[] Subjects { get; }

    /// <summary>A column as the table spells it, from a name that may differ in case, spaces or a unit.</summary>
    /// <param name="key">The setting that names it, for the message.</param>
    public string Column(string key, string name)
    {
        string[] alike =
        [
            .. Columns.Where(column =>
                Spelling.Same(column, name) || Spelling.Same(TableHeader.SplitUnit(column).Name, name)
            ),
        ];
        if (Columns.Contains(name) || alike.Length == 1)
        {
            return Columns.Contains(name) ? name : alike[0];
        }

        var remedy =
            Columns.Count == 0
                ? "Give a table as design.participants, or put {group} into input.files."
                : "The columns are "
                    + $"{Words.List(Columns.Select(column => $"\"{column}\""), 20)}.{Spelling.Suggest(name, Columns)}";
        throw Refusal.Of($"{key} has \"{name}\", which is no column of the participants", remedy);
    }

    /// <summary>For each subject; empty where it has no value.</summary>
    public string[] Labels(string column) => labels[column];

    /// <summary>Whether most of its values are numbers, so that any other is a slip and not a group.</summary>
    public bool HoldsNumbers(string column)
    {
        string[] given = [.. labels[column].Where(label => label.Length > 0)];
        return 2 * given.Count(label => NumberText.IsNumeric(label)) > given.Length;
    }

    /// <summary>For each subject; NaN where it has no value.</summary>
    public double[] Numbers(string column) =>
        groupsAreInPaths && Spelling.Same(column, GroupColumn)
            ? [.. labels[column].Select(label => NumberText.Parse(label))]
            : BySubject(table!.Numbers(column), double.NaN);

    private static string? BidsTable(InputRequest request, IFileSource files)
    {
        if (request is not { Design: not null, Input.Bids: { } root })
        {
            return null;
        }

        var path = (root is "" or "." ? "" : root.TrimEnd('/') + "/") + "participants.tsv";
        return files.Exists(path) ? path : null;
    }

    private T[] BySubject<T>(T[] byRow, T missing) => [.. rows.Select(row => row < 0 ? missing : byRow[row])];

    private void CheckRows(
        ParticipantTable participants,
        string path,
        string[] names,
        InputSettings input,
        List<string> warnings
    )
    {
        string[] absent = [.. names.Where((_, subject) => rows[subject] < 0)];
        if (absent.Length == names.Length)
        {
            throw Refusal.Of(
                $"design.participants: {path} names {Words.List(participants.Names)}, but the subjects are {Words.List(names)}",
                "Put the subjects' names into its first column, or into one called participant_id."
            );
        }

        if (absent.Length > 0)
        {
            warnings.Add($"{path} has no row for {Words.List(absent, 20)}.");
        }

        // Sessions of one person are not independent subjects, which every test of a group takes them to be.
        if (
            names
                .Index()
                .Where(name => rows[name.Index] >= 0)
                .GroupBy(name => rows[name.Index], name => name.Item)
                .FirstOrDefault(same => same.Count() > 1) is
            { } shared
        )
        {
            throw Refusal.Of(
                $"design.participants: {Words.List(shared)} are the same subject, \"{participants.Names[shared.Key]}\" in {path}",
                input.GroupBy is null
                    ? "Give each person one name in input.files."
                    : "Remove input.group_by, and name sessions in design.conditions."
            );
        }
    }

    private void AddGroups(FoundSubject[] subjects, string? path)
    {
        var column = Columns.FirstOrDefault(name => Spelling.Same(name, GroupColumn)) ?? GroupColumn;
        var listed = labels.GetValueOrDefault(column);
        labels[column] = [.. subjects.Select(GroupOf)];

        string GroupOf(FoundSubject subject, int index)
        {
            string[] groups = [.. subject.Runs.Select(run => run.Group).OfType<string>().Distinct()];
            if (groups.Length > 1)
            {
                throw Refusal.Of(
                    $"input.files has the subject {subject.Name} twice, in the groups {Words.List(groups)}",
                    "A subject is in one group. If they are different people, give their files different names."
                );
            }

            var inTable = listed?[index] ?? "";
            return groups is [var group] && inTable.Length > 0 && !Spelling.Same(group, inTable)
                ? throw Refusal.Of(
                    $"input.files puts {subject.Name} into the group \"{group}\", and {path} into \"{inTable}\"",
                    "Correct one of them."
                )
                : groups.FirstOrDefault(inTable);
        }
    }
}
