using System.CommandLine;
using Polyad.Client.Display;
using Polyad.Silo.Security;

namespace Polyad.Client.Commands;

internal static class CertificatesCommand
{
    private const int UsualDays = 730;
    private const int MostDays = 36_500;

    public static Command Create()
    {
        var output = CommonOptions.Out("Gets the folders silo and client.");
        output.Required = true;
        Option<string> days = new("--days")
        {
            Description = $"How long they are valid. Default: {UsualDays}.",
            HelpName = "N",
        };
        PolyadCommand command = new(
            "certificates",
            "Makes the certificates for a cluster's mutual TLS.",
            "polyad certificates --out certificates"
        )
        {
            output,
            days,
        };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(output);
            Certificates.Create(
                folder,
                CommonOptions.WholeNumber(days.Name, parsed.GetValue(days), UsualDays, MostDays)
            );
            Terminal.Answer(
                $"Give silos --tls {Path.Combine(folder, "silo")}, and clients --tls {Path.Combine(folder, "client")}. "
                    + "Keep both folders secret."
            );
        });
        return command;
    }
}
