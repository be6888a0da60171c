using Polyad.Client;
using Polyad.Client.Commands;

return await CommandHost.RunAsync(CommandList.Create(), args);
