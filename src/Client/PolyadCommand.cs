using System.CommandLine;

namespace Polyad.Client;

/// <summary>A command whose help ends with an example.</summary>
internal sealed class PolyadCommand(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    /// <summary>Whether it answers Ctrl-C and SIGTERM in its own time.</summary>
    public bool StopsByItself { get; init; }
}
