using System.Numerics.Tensors;
using Polyad.Analyses.Results;
using Polyad.Numerics.Statistics;

namespace Polyad.Calibration;

internal sealed class ContrastCases : ICalibrationCases
{
    private const int People = 16;
    private const int SmallGroup = 5;
    private const int Seconds = 8;
    private const int PairedPeople = 12;

    private const string Groups = "column = 'group', groups = ['a', 'b']";

    public IEnumerable<CalibrationCase> Cases() =>
        [
            Case("resting EEG, made-up groups of 5 and 11, the smaller more variable", UnequalGroups),
            Case("resting EEG, made-up skewed numbers", Numbers),
            Case("resting EEG, a covariate that drives both group and amplitude", Confounded),
            Case("a resting recording's two halves in random order", Halves),
            Case("30 s of arithmetic against 30 s of rest, 12 people, 8 channels", Arithmetic) with
            {
                IsPlanted = true,
            },
        ];

    private static CalibrationCase Case(string data, Func<SmallStudy, string> make) =>
        new("cohort", FindingKind.Contrast, data, make) { NeedsPublicData = true };

    private static string UnequalGroups(SmallStudy study) =>
        Between(study, Groups, subject =>
            subject < SmallGroup ? new("a", 0, Math.Exp(0.8 * study.Random.NextNormal())) : new("b", 0, 1)
        );

    private static string Numbers(SmallStudy study) =>
        Between(study, "column = 'number'", _ => new("a", Math.Exp(study.Random.NextNormal()), 1));

    private static string Confounded(SmallStudy study)
    {
        double[] ages = [.. Enumerable.Range(0, People).Select(_ => study.Random.NextNormal())];
        double[] leanings = [.. ages.Select(age => age + study.Random.NextNormal())];
        var border = leanings.UpperMedian();
        return Between(study, $"{Groups}, covariates = ['number']", subject =>
            new(leanings[subject] < border ? "a" : "b", ages[subject], Math.Exp(0.5 * ages[subject]))
        );
    }

    private static string Halves(SmallStudy study) =>
        Within(
            study,
            SmallCohort
                .Resting(PairedPeople, 2 * Seconds, study.Random)
                .Select(eeg =>
                {
                    Eeg[] halves = [eeg.Stretch(0, Seconds), eeg.Stretch(Seconds, Seconds)];
                    study.Random.Shuffle<Eeg>(halves);
                    return halves;
                })
        );

    private static string Arithmetic(SmallStudy study) =>
        Within(
            study,
            PublicEeg
                .Draw(PairedPeople, study.Random)
                .Select(subject =>
                    Array.ConvertAll([PublicEeg.Arithmetic(subject), PublicEeg.Rest(subject)], eeg =>
                        SmallCohort.Part(eeg, seconds: 30, study.Random)
                    )
                )
        );

    private static string Between(SmallStudy study, string contrast, Func<int, Person> describe)
    {
        var recordings = SmallCohort.Resting(People, Seconds, study.Random);
        Person[] people = [.. Enumerable.Range(0, People).Select(describe)];
        foreach (var (eeg, person) in recordings.Zip(people))
        {
            TensorPrimitives.Multiply(eeg.Microvolts.Values, person.Gain, eeg.Microvolts.Values);
        }

        study.AddTable(
            "people.csv",
            ["subject", "group", "number"],
            people.Select(object?[] (person, subject) => [SmallCohort.Name(subject), person.Group, person.Number])
        );
        return $"{SmallCohort.Add(study, recordings)}design.participants = 'people.csv'\n{Ask(contrast)}";
    }

    private static string Within(SmallStudy study, IEnumerable<Eeg[]> pairs)
    {
        foreach (var (subject, pair) in pairs.Index())
        {
            study.AddEdf($"{SmallCohort.Name(subject)}_a.edf", pair[0]);
            study.AddEdf($"{SmallCohort.Name(subject)}_b.edf", pair[1]);
        }

        return $"analysis = 'cohort'\ninput.files = '{{subject}}_{{condition}}.edf'\n{Ask("conditions = ['a', 'b']")}";
    }

    private static string Ask(string contrast) =>
        $"contrasts.asked = {{ {contrast}, permutations = 499 }}\n{SmallCohort.Rhythms}";

    /// <param name="Gain">What the person's signals are multiplied by.</param>
    private sealed record Person(string Group, double Number, double Gain);
}
