using System.Text;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Numerics;
using static Polyad.Analyses.Tests.Inputs.InputFolder;

namespace Polyad.Analyses.Tests.Inputs;

public sealed class LabFileTests : IDisposable
{
    private readonly InputFolder folder = new();

    [Fact]
    public async Task ABidsDatasetIsFilteredGroupedAndReadWithItsSidecars()
    {
        string[] names =
        [
            "sub-1_ses-a_task-rest_run-1",
            "sub-1_ses-a_task-rest_run-2",
            "sub-1_ses-b_task-rest_acq-cap",
            "sub-2_task-rest",
            "sub-2_task-tap",
        ];
        foreach (var name in names)
        {
            var place = string.Join('/', name.Split('_').TakeWhile(part => part[0] == 's'));
            folder.Edf($"d/{place}/eeg/{name}_eeg.edf", "C3 Cz C4 X1", Noise(4, 5 * Rate));
            var status = name[4] == '2' ? "bad" : "good";
            folder.Text(
                $"d/{place}/eeg/{name}_channels.tsv",
                $"name\ttype\tstatus\nC3\tEEG\tgood\nCz\tEEG\t{status}\nC4\tEEG\tgood\nX1\tECG\tgood\n"
            );
        }

        folder.Text("d/sub-2/eeg/sub-2_task-rest_events.tsv", "onset\tduration\ttrial_type\n1\t1\tBAD_move\n");
        folder.Text("d/participants.tsv", "participant_id\tgroup\nsub-1\tcontrol\nsub-2\tpatient\n");
        var rest = new InputSettings { Bids = "d", Task = ["rest"] };
        TensorRequest Of(InputSettings input) => Request() with { Input = input };
        string Found(InputSettings input) =>
            string.Join(' ', folder.Plan(Of(input)).Tensors.Select(tensor => $"{tensor.Name}:{tensor.Files.Length}"));

        var made = await folder.MakeAsync(Of(rest));
        Assert.Equal(
            [("sub-1", 15), ("sub-2", 4)],
            made.Select(subject => (subject.Tensor.Name, subject.Tensor.Shape[2]))
        );
        Assert.Equal(["C3", "C4"], made[0].Channels);
        Assert.Contains(folder.Plan(Of(rest)).Warnings, warning =>
            warning.Contains("marked bad", StringComparison.Ordinal)
        );
        Assert.Equal(
            ["Cz", "X1"],
            folder.Plan(Of(rest with { Channels = ["Cz", "X1"] })).Tensors[1].Channels.Select(channel => channel.Name)
        );

        Assert.Equal("sub-2:1", Found(rest with { Participants = new() { ["Group"] = ["patient"] } }));
        Assert.Equal("sub-1_ses-a:2 sub-1_ses-b:1", Found(rest with { Subject = ["1"], GroupBy = "session" }));
        Assert.Equal(
            "sub-1_ses-a_task-rest_run-2:1",
            Found(rest with { Session = ["a"], Run = ["2"], GroupBy = "run" })
        );
        Assert.Equal("sub-1:1", Found(rest with { Acquisition = ["cap"], Datatype = ["eeg"] }));
        folder.AssertRefused(Of(rest with { Task = null }), "input.task is missing", "rest and tap");
        folder.AssertRefused(Of(rest with { Datatype = ["ieeg"] }), "ieeg");
        folder.AssertRefused(Of(rest with { Subject = ["1", "2"], Task = ["tap"] }), "subject \"1\"");
        folder.AssertRefused(
            Of(rest with { Participants = new() { ["group"] = ["child"] } }),
            "\"control\" and \"patient\""
        );
    }

    [Fact]
    public async Task AChannelAtAnotherRateIsResampledWhenItIsNamed()
    {
        // The header is changed so that each record's last 200 samples are 150 of Fast and 50 of Slow. All hold one 8
        // Hz tone.
        static double Tone(double seconds) => 100 * Math.Sin(2 * Math.PI * 8 * seconds);
        folder.Edf("a.edf", "C3 C4 Fast Slow", Matrix.Create(4, 6 * Rate, (row, time) => row < 2 ? Tone(time / 100.0)
                : (row - 2) * 100 + time % 100 is var index && index < 150 ? Tone(index / 150.0)
                : Tone((index - 150) / 50.0)));
        using (var stream = File.OpenWrite(Path.Combine(folder.Root, "a.edf")))
        {
            stream.Position = 256 + 5 * 216 + 2 * 8;
            stream.Write(Encoding.ASCII.GetBytes("150     50      "));
        }

        Assert.Equal(["C3", "C4"], (await folder.OneAsync(Request("a.edf"))).Channels);
        Assert.Equal(
            ["C3", "C4"],
            (
                await folder.OneAsync(
                    Request() with
                    {
                        Input = new() { Files = ["a.edf"], Exclude = ["Sl*"] },
                    }
                )
            ).Channels
        );
        var made = await folder.OneAsync(
            Request() with
            {
                Input = new() { Files = ["a.edf"], Channels = ["slow", "C4", "Fast"] },
            }
        );
        Assert.Equal(1, made[0, 4, 3] / made[1, 4, 3], 0.01);
        Assert.Equal(1, made[2, 4, 3] / made[1, 4, 3], 0.01);
    }

    public void Dispose() => folder.Dispose();
}
