using System.Globalization;
using Polyad.Numerics;

namespace Polyad.Tasks.Storage;

/// <summary>The version of a store's files, which its note <c>format</c> gives.</summary>
internal static class StoreFormat
{
    private const int Current = 1;
    private const string Note = "format";

    /// <summary>Marks a new store, and refuses one of a later format.</summary>
    public static async Task RequireAsync(IStorePlace place)
    {
        var text = await place.ReadNoteAsync(Note).ConfigureAwait(false);
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out var format))
        {
            await place.WriteNoteAsync(Note, FormattableString.Invariant($"{Current}\n")).ConfigureAwait(false);
        }
        else if (format > Current)
        {
            throw new InputException(
                $"{place.Name}: this store has format {format}, and this Polyad reads up to format {Current}. "
                    + "Upgrade Polyad."
            );
        }
    }
}
