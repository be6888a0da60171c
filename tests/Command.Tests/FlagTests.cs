using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Polyad.Formats.Arrays;
using Polyad.Formats.Matlab;
using Polyad.Formats.Sources;
using Polyad.Numerics;

namespace Polyad.Command.Tests;

/// <summary>The flags and variables that need neither a run nor a cluster.</summary>
public sealed class FlagTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ATableWithoutTimesNeedsItsRate()
    {
        var table = folder.Write("table.csv", "Fz,Cz\n1,2\n3,4\n5,7\n");
        PolyadProcess.Run("convert", table, folder["table.npy"]).Refused("--rate");
        PolyadProcess.Run("convert", table, folder["table.npy"], "--rate", "50").Succeeded();
        Assert.Equal([1, 3, 5, 2, 4, 7], Values("table.npy"));
        var shown = JsonNode.Parse(PolyadProcess.Run("inspect", table, "--rate", "12.5", "--json").Succeeded().Output)!;
        Assert.Equal((12.5, 3), ((double)shown["rate"]!, (int)shown["samples"]!));
    }

    [Fact]
    public void OneOfSeveralVariablesIsChosenByName()
    {
        using (var stream = File.Create(folder["two.mat"]))
        {
            MatWriter.Write(
                stream,
                [new("first", new Matrix(6, 4)), new("second", new Matrix(2, 3, [1, 2, 3, 4, 5, 6]))]
            );
        }

        Assert.Contains(
            "6 x 4",
            PolyadProcess.Run("inspect", folder["two.mat"], "--variable", "first").Succeeded().Output
        );
        PolyadProcess.Run("convert", folder["two.mat"], folder["second.npy"], "--variable", "second").Succeeded();
        Assert.Equal([1, 2, 3, 4, 5, 6], Values("second.npy"));
    }

    [Fact]
    public void AnInputIsNotConvertedOntoItselfThroughALink()
    {
        Prerequisite.Require(!OperatingSystem.IsWindows(), "symbolic links need a privilege on Windows");
        var input = folder.Write("data/a.npy", "");
        Directory.CreateSymbolicLink(folder["alias"], "data");
        PolyadProcess.Run("convert", input, folder["alias/a.npy"]).Refused("another file than the input");
    }

    [Fact]
    public void ARedirectedAnswerIsUtf8InAnyLocale()
    {
        var table = folder.Write("table.csv", "Fzµ,Cz\n1,2\n3,4\n");
        Assert.Contains(
            "Fzµ",
            PolyadProcess.RunWith(new() { ["LC_ALL"] = "de_DE.ISO-8859-1" }, "inspect", table, "--rate", "1").Output
        );
    }

    [Fact]
    public void ACheckTakesChangedSettings() =>
        PolyadProcess
            .Run("check", TensorStudy.Write(folder, sweeps: 1, subjects: 2), "--set", "model.shared=7")
            .Refused("model.shared", "7");

    [Fact]
    public void CertificatesLastTheDaysAskedFor()
    {
        PolyadProcess.Run("certificates", "--out", folder.Root, "--days", "10").Succeeded();
        using var certificate = X509Certificate2.CreateFromPem(File.ReadAllText(folder["client/tls.crt"]));
        Assert.InRange((certificate.NotAfter.ToUniversalTime() - DateTime.UtcNow).TotalDays, 9.9, 10);
    }

    [Fact]
    public void TheVersionIsThePackages() =>
        Assert.Equal(
            typeof(Matrix).Assembly.GetName().Version!.ToString(3),
            PolyadProcess.Run("--version").Succeeded().Output.Trim()
        );

    [Fact]
    public void DebuggingAddsTheStackToAnError()
    {
        PolyadProcess.RunWith(new() { ["POLYAD_DEBUG"] = "0" }, "init", "nothing").Refused("nothing");
        Assert.Contains(
            "   at Polyad.",
            PolyadProcess.RunWith(new() { ["POLYAD_DEBUG"] = "1" }, "init", "nothing").Error
        );
    }

    private double[] Values(string name)
    {
        using var array = ArrayFile.Open(new DiskFiles(folder.Root), name, null);
        return array.ReadAll();
    }
}
