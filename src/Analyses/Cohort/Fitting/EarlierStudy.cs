using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Inputs.Settings;
using Polyad.Reports;
using Polyad.Studies;

namespace Polyad.Analyses.Cohort.Fitting;

/// <summary>
/// The settings of the study that <c>model.from</c> names. Its factors describe tensors that were made in its way.
/// </summary>
internal sealed class EarlierStudy
{
    private readonly string folder;
    private readonly OrderedDictionary<string, StudyValue> tables;

    private EarlierStudy(string folder, IFileSource files)
    {
        this.folder = folder;
        var path = PathInside(folder, "study.toml", files);
        tables = TomlReader.ReadFile(TextFile.Read(files, path), path).Table!;
        var isCohort = tables.GetValueOrDefault(StudyDocument.AnalysisKey)?.Content is "cohort";
        if (!isCohort || tables.ContainsKey(StudyDocument.SweepKey))
        {
            throw Refusal.Of(
                $"model.from: {folder} holds no fitted cohort",
                "Name the results folder of a single cohort study."
            );
        }
    }

    private TransformSettings Transform => Table<TransformSettings>("transform") ?? new();

    private PreprocessSettings Preprocess => Table<PreprocessSettings>("preprocess") ?? new();

    private CleanSettings? Clean => Table<CleanSettings>("clean")?.ForAnyone();

    /// <summary>
    /// The study with the earlier one's method, and with its cleaning, preprocessing and transform where it sets none.
    /// </summary>
    public static CohortStudy Inherit(CohortStudy study, IFileSource files) =>
        study.Model.From is { } folder ? new EarlierStudy(folder, files).HandTo(study) : study;

    /// <summary>A warning that names what the study sets otherwise than the earlier one did, if anything.</summary>
    /// <param name="study">After <see cref="Inherit"/>.</param>
    public static string[] Warnings(CohortStudy study, CohortData data, IFileSource files)
    {
        if (study.Model.From is not { } folder || study.HasFinishedTensors)
        {
            return [];
        }

        var earlier = new EarlierStudy(folder, files);
        var transform = data.Inputs?.Transform ?? study.Transform;
        PreprocessSettings AsApplied(PreprocessSettings given) =>
            given with
            {
                Reference = given.Reference ?? [study.FindsRhythms ? "average" : "none"],
                Crop = null,
            };

        string[] keys =
        [
            .. Differences("clean", study.Clean?.ForAnyone(), earlier.Clean),
            .. Differences("preprocess", AsApplied(study.Preprocess), AsApplied(earlier.Preprocess)),
            .. earlier.Transform == new TransformSettings()
                ? []
                : Differences("transform", transform, earlier.Transform),
        ];
        var warning =
            $"This study differs from {folder} in {Words.List(keys)}, so the maps and spectra that were "
            + "found there may suit these recordings less well. What a study leaves unset is taken over.";
        return keys.Length > 0 ? [warning] : [];
    }

    public static string PathInside(string folder, string name, IFileSource files)
    {
        var path = $"{folder.TrimEnd('/')}/{name}";
        return files.Exists(path)
            ? path
            : throw Refusal.Of(
                $"model.from: there is no {path}",
                "Name the whole results folder of a finished cohort study."
            );
    }

    private static IEnumerable<string> Differences(string table, object? own, object? earlier)
    {
        if (own is null || earlier is null)
        {
            return own == earlier ? [] : [$"[{table}]"];
        }

        static string? Written(Setting setting, object record) =>
            setting.Get(record) is { } value ? SettingWriter.Unbind(value, setting.Rules).ToString() : null;

        return Setting
            .Of(own.GetType())
            .Where(setting => Written(setting, own) != Written(setting, earlier))
            .Select(setting => $"{table}.{setting.Key}");
    }

    private CohortStudy HandTo(CohortStudy study)
    {
        var method = Table<CohortModelSettings>("model")?.Method ?? CohortMethod.FdcNtd;
        if ((study.Model.Method ?? method) != method)
        {
            throw Refusal.Of(
                $"model.method differs from that of {folder}, which is \"{SettingType.Word(method)}\"",
                "Remove it."
            );
        }

        study = study with { Model = study.Model with { Method = method } };
        if (study.HasFinishedTensors && Transform.Output == TransformOutput.Power)
        {
            return study;
        }

        var setsTransform = study.Transform != new TransformSettings();
        if (setsTransform && study.Transform.Output != Transform.Output)
        {
            throw Refusal.Of(
                $"transform.output differs from that of {folder}",
                "Remove [transform], and that study's is used."
            );
        }

        return study with
        {
            Clean = study.Clean ?? Clean,
            Preprocess = Completed(study.Preprocess),
            Transform = setsTransform ? study.Transform : Transform,
        };
    }

    /// <summary>A crop is not taken over, as it is a time in the earlier recordings.</summary>
    private PreprocessSettings Completed(PreprocessSettings own)
    {
        var earlier = Preprocess;

        // A band-pass and a high-pass exclude each other, so they come from one study.
        var filter = own is { Bandpass: null, Highpass: null } ? earlier : own;
        return own with
        {
            Reference = own.Reference ?? earlier.Reference,
            Bandpass = filter.Bandpass,
            Highpass = filter.Highpass,
            Notch = own.Notch ?? earlier.Notch,
            Resample = own.Resample ?? earlier.Resample,
            Reject = own.Reject ?? earlier.Reject,
        };
    }

    private T? Table<T>(string key)
        where T : class =>
        tables.GetValueOrDefault(key) is { } table ? (T)SettingBinder.BindTable(typeof(T), table, key + ".") : null;
}
