namespace Polyad.Formats;

/// <summary>Recordings that Polyad knows and does not read, each with a way to export it.</summary>
internal static class UnreadFormats
{
    private const int RiffFormOffset = 8;

    /// <summary>Those that are folders.</summary>
    public static bool IsFolder(string path) => FileFormats.Extension(path) is ".mefd" or ".ds";

    /// <summary>A cause and a remedy; null if the name tells of no such format.</summary>
    public static string? ByName(string path) =>
        FileFormats.Extension(path.TrimEnd('/')) switch
        {
            ".mefd" or ".mef" or ".tdat" => Advice("MEF3", "FieldTrip or pymef"),
            ".ds" or ".meg4" => Advice("CTF", "MNE or FieldTrip"),
            ".trc" => Advice("Micromed", "SystemPlus or Brainstorm"),
            ".e" => Advice("Nicolet", "its review program or FieldTrip"),
            ".erd" or ".ent" => Advice("Natus (XLTEK)", "NeuroWorks"),
            ".lay" => Advice("Persyst", "Persyst or MNE"),
            ".cdt" or ".dap" or ".dpa" => Advice("Curry", "Curry or MNE"),
            ".ncs" => Advice("Neuralynx", "MNE or FieldTrip"),
            ['.', 'n', 's', >= '1' and <= '6'] or ".nev" => Advice("Blackrock or Neuralynx", "MNE or FieldTrip"),
            ".smr" or ".smrx" => Advice("Spike2", "Spike2"),
            ".plx" or ".pl2" => Advice("Plexon", "FieldTrip"),
            ".rhd" or ".rhs" => Advice("Intan", "Neo and MNE"),
            ".acq" => Advice("Biopac", "AcqKnowledge"),
            ".nedf" or ".easy" => Advice("Neuroelectrics", "NIC"),
            ".sqd" or ".con" => Advice("KIT", "MNE"),
            ".muse" => Advice("Muse", "muse-player, as CSV, or MNE"),
            _ => null,
        };

    /// <summary>For those that begin like a file that is read, or are no data at all; otherwise null.</summary>
    public static string? ByContent(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("/annex/objects/"u8) || (head.StartsWith("../"u8) && head.IndexOf(".git/annex/"u8) > 0))
        {
            return AnnexAdvice;
        }

        if (head.StartsWith("EEP V"u8))
        {
            return Advice("ANT Neuro (EEProbe)", "ASA");
        }

        // The 64-bit variant has a longer size before its form.
        var isRiff = head.Length >= 2 * RiffFormOffset && (head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8));
        return isRiff && head[RiffFormOffset..(2 * RiffFormOffset)].IndexOf("CNT "u8) >= 0
            ? Advice("ANT Neuro (eego)", "eego or ASA")
            : null;
    }

    public static string AnnexAdvice =>
        "it is a DataLad (git-annex) link whose content is not on this machine. Fetch it with \"datalad get\".";

    private static string Advice(string format, string programs) =>
        $"it is in the {format} format, which Polyad does not read. Export it as EDF or BrainVision with {programs}.";
}
