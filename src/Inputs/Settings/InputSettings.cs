using Polyad.Studies;

namespace Polyad.Inputs.Settings;

/// <summary>The <c>[input]</c> table.</summary>
internal sealed record InputSettings
{
    [Setting(
        "A pattern or a list of them, with *, ?, ** and {a,b}. {subject} captures a name; files with one name are "
            + "its runs. {condition} and {group} capture those for [design].",
        IsPath = true,
        Example = "\"data/{subject}/*.edf\""
    )]
    public string[]? Files { get; init; }

    [Setting("The root of a BIDS dataset, in place of files.", IsPath = true, Example = "\"dataset\"")]
    public string? Bids { get; init; }

    [Setting("With bids: only these tasks. Needed when the dataset has several.", Example = "\"rest\"")]
    public string[]? Task { get; init; }

    [Setting("With bids: only these subjects.", Example = "[\"01\", \"02\"]")]
    public string[]? Subject { get; init; }

    [Setting("With bids: only these sessions.", Example = "\"01\"")]
    public string[]? Session { get; init; }

    [Setting("With bids: only these runs.", Example = "[1, 2]")]
    public string[]? Run { get; init; }

    [Setting("With bids: only these acquisitions.", Example = "\"seeg\"")]
    public string[]? Acquisition { get; init; }

    [Setting("With bids: only this kind of recording.", Choices = ["eeg", "ieeg"], Example = "\"eeg\"")]
    public string[]? Datatype { get; init; }

    [Setting("With bids: only subjects with these values in participants.tsv.", Example = "{ group = \"control\" }")]
    public OrderedDictionary<string, string[]>? Participants { get; init; }

    [Setting(
        "With bids: what makes one tensor. By default, all of a subject's recordings.",
        Choices = ["subject", "session", "run"],
        Example = "\"session\""
    )]
    public string? GroupBy { get; init; }

    [Setting("Subjects to leave out, with * as a wildcard.", Example = "[\"S07\", \"pilot*\"]")]
    public string[]? ExcludeSubjects { get; init; }

    [Setting(
        "The channels to use, with * as a wildcard. By default, all brain channels not marked bad. For an array, may "
            + "name them all.",
        Example = "[\"O1\", \"Oz\", \"O2\"]"
    )]
    public string[]? Channels { get; init; }

    [Setting("Channels to leave out, with * as a wildcard.", Example = "[\"T9\", \"T10\"]")]
    public string[]? Exclude { get; init; }

    [Setting(
        "Overrules the kinds that channels were given: "
            + "brain, eog, ecg, emg, trigger or other, each with its channels.",
        Example = "{ brain = [\"TEMP*\"], other = [\"X*\"] }"
    )]
    public OrderedDictionary<string, string[]>? Kinds { get; init; }

    [Setting("The bits of a trigger channel that count. Each step in them is then an event.", Min = 1, Example = "255")]
    public long? TriggerMask { get; init; }

    [Setting(
        "The column that holds the labels, in BIDS's events.tsv, NWB's trials or the tables of events or labels.",
        Example = "\"value\""
    )]
    public string? LabelColumn { get; init; }

    [Setting(
        "A table or array of electrode positions: one for all, or a pattern with {subject}.",
        IsPath = true,
        Example = "\"electrodes.tsv\""
    )]
    public string? Positions { get; init; }

    [Setting(
        "Tables of onset, duration and label, or annotation files: one for each run, in place of the files' own "
            + "events.",
        IsPath = true,
        Example = "\"data/{subject}/*.tsv\""
    )]
    public string[]? Events { get; init; }

    [Setting(
        "Annotations whose spans are left out, with * as a wildcard. By default \"bad*\"; [] keeps everything.",
        Example = "[\"bad*\", \"artefact\"]"
    )]
    public string[]? BadSpans { get; init; }

    [Setting("For arrays: the name of each axis, in stored order.", Example = "[\"channel\", \"time\"]")]
    public string[]? Axes { get; init; }

    [Setting("Which variable, XDF stream or NWB series to read, in a file that holds several.", Example = "\"data\"")]
    public string? Variable { get; init; }

    [Setting("For arrays: samples each second along the time axis.", Above = 0, Example = "256")]
    public double? Rate { get; init; }

    [Setting("For arrays: the time of the first sample; 0 by default.", Example = "-1.0")]
    public double? Start { get; init; }

    [Setting(
        "For arrays: the frequencies along the frequency axis, or the first and last of even steps.",
        Min = 0,
        Example = "[4, 13]"
    )]
    public double[]? Frequencies { get; init; }

    [Setting(
        "For trials: tables with a label column and a row for each trial, one for each file.",
        IsPath = true,
        Example = "\"labels.csv\""
    )]
    public string[]? Labels { get; init; }

    [Setting(
        "For finished tensors: \"mask\" leaves NaN entries out of the fit. By default they are refused.",
        Choices = ["mask"],
        Example = "\"mask\""
    )]
    public string? Missing { get; init; }

    [Setting(
        "For finished tensors: an array of the same shape that is true where an entry is missing.",
        IsPath = true,
        Example = "\"missing.npy\""
    )]
    public string[]? Mask { get; init; }

    public bool MasksEntries() => Missing is not null || Mask is not null;
}
