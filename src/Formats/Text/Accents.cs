using System.Text;

namespace Polyad.Formats.Text;

/// <summary>
/// Joins accents to their letters, which macOS keeps apart, so that equal names compare equal. string.Normalize would
/// need ICU, and the command runs without it.
/// </summary>
internal static class Accents
{
    public static string Join(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u0328'))
        {
            return text;
        }

        var joined = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            var pairs = PairsFor(character);
            if (
                joined.Length > 0
                && pairs.IndexOf(joined[^1], StringComparison.Ordinal) is >= 0 and var index
                && index % 2 == 0
            )
            {
                joined[^1] = pairs[index + 1];
            }
            else
            {
                joined.Append(character);
            }
        }

        return joined.ToString();
    }

    /// <summary>Each letter of the European alphabets that takes this accent, followed by its accented form.</summary>
    private static string PairsFor(char accent) =>
        accent switch
        {
            '\u0300' => "AÀEÈIÌOÒUÙaàeèiìoòuù",
            '\u0301' => "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzź",
            '\u0302' => "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
            '\u0303' => "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
            '\u0304' => "AĀaāEĒeēIĪiīOŌoōUŪuū",
            '\u0306' => "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭИЙий",
            '\u0307' => "CĊcċEĖeėGĠgġIİZŻzż",
            '\u0308' => "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸЕЁеё",
            '\u030A' => "AÅaåUŮuů",
            '\u030B' => "OŐoőUŰuű",
            '\u030C' => "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
            '\u0326' => "SȘsșTȚtț",
            '\u0327' => "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
            '\u0328' => "AĄaąEĘeęIĮiįUŲuų",
            _ => "",
        };
}
