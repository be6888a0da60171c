using System.IO.Enumeration;
using Polyad.Signals.Recordings;

namespace Polyad.Formats.Channels;

/// <summary>
/// An entry of <c>input.kinds</c>: a name, or a pattern with *, and the kind of the channels that it covers.
/// </summary>
internal sealed record KindRule(string Pattern, ChannelKind Kind)
{
    public const string Evidence = "input.kinds";

    /// <summary>The rule that spells out most of the name decides, so that "X1" overrules "X*", and that "*".</summary>
    public static ChannelKind? KindOf(string name, IEnumerable<KindRule>? rules) =>
        rules
            ?.Where(rule => Matches(rule.Pattern, name))
            .MaxBy(rule => (rule.Pattern.Count(letter => letter != '*'), -rule.Pattern.Length))
            ?.Kind;

    /// <summary>Whether a name, or a pattern with *, stands for this label.</summary>
    public static bool Matches(string pattern, string label) =>
        Channel.Key(pattern) == Channel.Key(label)
        || (pattern.Contains('*') && FileSystemName.MatchesSimpleExpression(Channel.Key(pattern), Channel.Key(label)));
}
