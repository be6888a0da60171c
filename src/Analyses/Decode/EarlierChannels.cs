using Polyad.Formats.Channels;
using Polyad.Inputs.Settings;
using Polyad.Inputs.Tensors;
using Polyad.Reports;
using Polyad.Signals.Recordings;

namespace Polyad.Analyses.Decode;

/// <summary>
/// Release 0.1.0 took more channels for brain channels. A channel's kind decides whether it enters the reference and is
/// referenced itself, so its decoders would otherwise meet other signals than they were trained on.
/// </summary>
internal static class EarlierChannels
{
    /// <summary>The request, with reference leads as the brain channels that the decoder took them for.</summary>
    public static TensorRequest Restore(
        SavedModel model,
        string modelPath,
        TensorRequest request,
        List<string> warnings
    )
    {
        var input = request.Input;
        if (model.Release is not null || input.Channels is not { } names)
        {
            return request;
        }

        var meanings = new ChannelNames(names);
        string[] leads = [.. names.Where((name, channel) => meanings.IsReferenceLead(channel) && !IsGivenAKind(name))];
        if (leads.Length == 0)
        {
            return request;
        }

        warnings.Add(
            $"{modelPath} was saved by Polyad 0.1.0, which took {Words.List(leads)} for a brain channel, and is "
                + "applied in the same way. A reference lead is no longer one: run the study again for a decoder "
                + "without it."
        );
        var kinds = new OrderedDictionary<string, string[]>(input.Kinds ?? []);
        kinds["brain"] = [.. kinds.GetValueOrDefault("brain") ?? [], .. leads];
        return request with { Input = input with { Kinds = kinds } };

        bool IsGivenAKind(string name) =>
            input.Kinds?.Values.SelectMany(patterns => patterns).Any(pattern => KindRule.Matches(pattern, name))
            ?? false;
    }

    /// <summary>For the other channels, whose kinds in 0.1.0 the decoder's file does not tell.</summary>
    public static string[] Doubts(SavedModel model, string modelPath, SubjectTensor tensor)
    {
        var others = tensor.Channels.Where(channel => channel.Kind != ChannelKind.Brain).ToArray();
        if (model.Release is not null || others.Length == 0)
        {
            return [];
        }

        return
        [
            $"{modelPath} was saved by Polyad 0.1.0, and uses channels that are not read as brain channels: "
                + $"{Words.List(others.Select(channel => channel.Name), 12)}. If they were then, a reference now gives "
                + "other signals than it was trained on. Run the study again, or restore them with "
                + "--set 'input.kinds={ brain = [...] }'.",
        ];
    }
}
