using Polyad.Signals.Recordings;

namespace Polyad.Signals.Electrodes;

/// <summary>The longitudinal chains of the scalp sites, then each contact with the next on its shaft.</summary>
internal static class BipolarPairs
{
    private static readonly string[] ScalpChains =
    [
        "Fp1 F7 T7 P7 O1",
        "Fp2 F8 T8 P8 O2",
        "Fp1 F3 C3 P3 O1",
        "Fp2 F4 C4 P4 O2",
        "Fz Cz Pz",
    ];

    /// <param name="chosen">The channels to pair.</param>
    /// <param name="others">
    /// The rest of the recording's electrodes, which help to tell a shaft from a row of sites.
    /// </param>
    /// <param name="isElectrode">Whether the study says that an input which looks spare is a contact.</param>
    /// <returns>The two names of each pair.</returns>
    public static string[][] Of(
        IReadOnlyList<string> chosen,
        IEnumerable<string> others,
        Func<string, bool> isElectrode
    )
    {
        string[] all = [.. others.Concat(chosen).DistinctBy(Channel.Key)];
        var byName = all.Select(Channel.Key).Zip(ChannelGroups.Of(all)).ToDictionary();
        (string Name, Electrode Electrode)[] channels = [.. chosen.Select(name => (name, byName[Channel.Key(name)]))];
        var contacts = channels.Where(channel =>
            channel.Electrode.Role == ElectrodeRole.Contact
            || (channel.Electrode.Role == ElectrodeRole.Spare && isElectrode(channel.Name))
        );
        var sites = channels.Where(channel => channel.Electrode.Role == ElectrodeRole.Scalp);
        return [.. AlongChains(sites), .. AlongShafts([.. contacts])];
    }

    private static IEnumerable<string[]> AlongChains(IEnumerable<(string Name, Electrode Electrode)> sites)
    {
        var byPlace = sites.ToLookup(site => ElectrodeSystem.Find(site.Electrode.Bare), site => site.Name);
        return from chain in ScalpChains
            let names = Array.ConvertAll(chain.Split(' '), site => byPlace[ElectrodeSystem.Find(site)].FirstOrDefault())
            from pair in names.Zip(names.Skip(1))
            where pair is (not null, not null)
            select new[] { pair.First!, pair.Second! };
    }

    private static IEnumerable<string[]> AlongShafts((string Name, Electrode Electrode)[] contacts)
    {
        var byPlace = contacts.ToLookup(contact => (contact.Electrode.Series, contact.Electrode.Number));
        return from contact in contacts
            from next in byPlace[(contact.Electrode.Series, contact.Electrode.Number + 1)].Take(1)
            select new[] { contact.Name, next.Name };
    }
}
