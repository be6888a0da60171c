using System.Runtime.CompilerServices;
using Polyad.Formats.Sources;

namespace Polyad.Inputs.Recordings;

/// <summary>
/// What planning decided about the channels in a study's files. Every analysis plans its recordings in one place, which
/// notes it here, so none can forget to report it. Like the list of opened files, it belongs to the study's file
/// source.
/// </summary>
internal static class ChannelLedger
{
    private static readonly ConditionalWeakTable<IFileSource, OrderedDictionary<string, ChannelUse>> Known = [];

    /// <summary>Subjects that fare alike share an entry. The cells of a sweep may give a subject several.</summary>
    public static void Note(IFileSource files, ChannelUse use)
    {
        var entries = Known.GetOrCreateValue(files);
        var key = string.Join('\n', use.Rows().SelectMany(row => row.Channels.Prepend(row.Verdict)));
        lock (entries)
        {
            entries[key] = use with
            {
                Subjects = [.. (entries.GetValueOrDefault(key)?.Subjects ?? []).Union(use.Subjects)],
            };
        }
    }

    public static ChannelUse[] Of(IFileSource files)
    {
        var entries = Known.GetOrCreateValue(files);
        lock (entries)
        {
            return [.. entries.Values];
        }
    }
}
