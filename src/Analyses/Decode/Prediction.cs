using System.Security.Cryptography;
using System.Text;
using Polyad.Analyses.Results;
using Polyad.Formats.Sources;
using Polyad.Formats.Text;
using Polyad.Inputs.Cleaning;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using Polyad.Numerics.Blocks;
using Polyad.Numerics.Decoding;
using Polyad.Reports;
using Polyad.Tasks.Storage;
using Polyad.Tasks.Workflows;

namespace Polyad.Analyses.Decode;

/// <param name="Trial">Its place among the kept trials of its file.</param>
/// <param name="Onset">NaN in a finished tensor.</param>
/// <param name="Label">The class that the file gives it; empty if there is none.</param>
/// <param name="Values">The classifier's value of each class.</param>
internal sealed record PredictedTrial(
    string File,
    int Trial,
    double Onset,
    string Label,
    string Predicted,
    double[] Values
);

/// <summary>
/// A saved decoder applied to new files, in this process. They take the same path to trials as the study's did.
/// </summary>
internal sealed record Prediction(SavedModel Model, PredictedTrial[] Trials, string[] Warnings)
{
    /// <param name="overrides">Each KEY=VALUE, changing the saved settings.</param>
    public static async Task<Prediction> OfAsync(string modelPath, string[] paths, string[] overrides, DiskFiles files)
    {
        SavedModel model;
        using (var stream = files.Open(modelPath))
        {
            model = SavedModel.Read(stream, modelPath);
        }

        var trials = new List<PredictedTrial>();
        var warnings = new List<string>();
        var request = EarlierChannels.Restore(
            model,
            modelPath,
            NewTrials.RequestOf(model, modelPath, overrides),
            warnings
        );

        // One file at a time bounds the memory, but tables are matched to the whole list of files.
        foreach (var group in (request.Input.Events ?? request.Input.Labels) is null ? paths.Chunk(1) : [paths])
        {
            var grouped = request with { Input = request.Input with { Files = group } };
            Array.ForEach(InputPlan.Make(grouped, files).Tensors, tensor => NewTrials.CheckFits(model, tensor));
            var job = LocalJob(files);
            var plan = InputPlan.Make(grouped, job.Files);
            warnings.AddRange(plan.Warnings);
            foreach (var tensor in await plan.PrepareAsync(job))
            {
                warnings.AddRange(tensor.Warnings);
                warnings.AddRange(EarlierChannels.Doubts(model, modelPath, tensor));
                trials.AddRange(await ClassifyAsync(model, tensor, job.Store));
            }

            warnings.AddRange(job.Noted<CohortQuality>()?.Warnings ?? []);
        }

        return new Prediction(model, [.. trials], [.. warnings.Distinct()]);
    }

    /// <summary>How many trials there were, and how many were right of those whose class is known.</summary>
    public string Describe()
    {
        var known = Trials.Where(trial => Model.Classes.Contains(trial.Label)).ToArray();
        var right = known.Count(trial => trial.Label == trial.Predicted);
        return $"Classified {Words.Count(Trials.Length, "trial")}."
            + (
                known.Length == 0
                    ? ""
                    : $" Of the {Words.Number(known.Length)} with a known class, "
                        + $"{Words.Number(right)} were right ({Words.Percent((double)right / known.Length)})."
            );
    }

    /// <summary>LDA gives each class a probability; the SVM has only margins.</summary>
    public void WriteCsv(Stream stream)
    {
        var margins = Model.Method == DecodeMethod.Svm;
        using var csv = new CsvWriter(
            stream,
            [
                "file",
                "trial",
                "onset",
                "label",
                "predicted",
                .. Model.Classes.Select(name => (margins ? "margin_" : "probability_") + name),
            ]
        );
        foreach (var (file, trial, onset, label, predicted, values) in Trials)
        {
            var numbers = values.Select(
                (value, target) => (object)(margins ? value : LinearClassifier.Probability(values, target))
            );
            csv.WriteRow([file, trial, ResultWriter.Finite(onset), label, predicted, .. numbers]);
        }
    }

    private static async Task<PredictedTrial[]> ClassifyAsync(SavedModel model, SubjectTensor tensor, IStore store)
    {
        var blocks = new LocalBlocks([.. tensor.Blocks.Select(store.GetTensor)]);
        var scores = (await new TrialTensor(blocks).ProjectAsync(model.Bank()))[0];
        var classifier = model.Classifier();
        var (classes, labels, runs, onsets, _) = tensor.Trials!;
        return
        [
            .. labels.Select(
                (label, trial) =>
                {
                    var values = classifier.Decide(scores.Row(trial));
                    var place = trial - Array.IndexOf(runs, runs[trial]);
                    var predicted = model.Classes[LinearClassifier.Choose(values)];
                    return new PredictedTrial(
                        tensor.Files[runs[trial]],
                        place,
                        onsets[trial],
                        classes[label],
                        predicted,
                        values
                    );
                }
            ),
        ];
    }

    /// <summary>
    /// A job in memory. Nothing in it outlives the call, so a file is known by its path and need not be read for a
    /// hash.
    /// </summary>
    private static Job LocalJob(DiskFiles files)
    {
        InputFile[] inputs =
        [
            .. files.Opened.Select(path => new InputFile(
                path,
                Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(path)))
            )),
        ];
        var store = new MemoryStore(key =>
            files.Open(inputs.First(input => StoreKey.OfInput(input.Sha256) == key).Path)
        );
        return new Job(new InlineRunner(store, Revisions.In([])), store, inputs, new JobProgress());
    }
}
