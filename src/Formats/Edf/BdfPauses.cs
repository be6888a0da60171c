using Polyad.Formats.Binary;

namespace Polyad.Formats.Edf;

/// <summary>BioSemi raises bit 16 of the Status channel when saving starts, and again after each pause.</summary>
internal static class BdfPauses
{
    private const int HighByte = 2;
    private const int NewEpoch = 1;
    private const int SamplesAtOnce = 1 << 14;

    /// <summary>The places at which saving started again, counted in records.</summary>
    public static List<double> Find(ByteSource bytes, EdfHeader header, EdfSignal status, long records)
    {
        List<double> pauses = [];
        var buffer = new byte[Math.Min(status.SamplesPerRecord, SamplesAtOnce) * EdfHeader.BdfSampleBytes];
        var wasHigh = true;
        for (var record = 0L; record < records; record++)
        {
            var position = header.DataOffset + record * header.RecordBytes + status.ByteOffset;
            for (var done = 0; done < status.SamplesPerRecord; done += SamplesAtOnce)
            {
                var count = Math.Min(SamplesAtOnce, status.SamplesPerRecord - done);
                bytes.Read(
                    position + (long)done * EdfHeader.BdfSampleBytes,
                    buffer.AsSpan(0, count * EdfHeader.BdfSampleBytes)
                );
                for (var index = 0; index < count; index++)
                {
                    var isHigh = (buffer[index * EdfHeader.BdfSampleBytes + HighByte] & NewEpoch) != 0;
                    if (isHigh && !wasHigh)
                    {
                        pauses.Add(record + (double)(done + index) / status.SamplesPerRecord);
                    }

                    wasHigh = isHigh;
                }
            }

            // Other makers put what they like there, and nobody pauses in every other record.
            if (pauses.Count > Math.Min(records / 2 + 1, Limits.Events))
            {
                return [];
            }
        }

        return pauses;
    }
}
