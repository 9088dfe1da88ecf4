using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Live;

namespace RealtimeAnalysis.Cli.Commands;

internal static class DevicesCommand
{
    public static Command Create()
    {
        Option<bool> json = Options.Json();
        Command command = new("devices", "List the audio and MIDI devices and ports that 'rta live' can use.") { json };
        command.SetAction(given =>
        {
            DeviceList list = new();
            if (given.GetValue(json))
            {
                Json.Print(writer => writer.Objects(list.Devices, device =>
                {
                    writer.WriteString("service", device.Service);
                    writer.WriteString("kind", device.Option);
                    writer.WriteString("name", device.Name);
                    writer.WriteBoolean("default", device.IsDefault);
                }));
            }
            else if (list.Devices.Count > 0)
            {
                Table.Print(["Service", "Option", "Name", "Default"], list.Devices.Select(device => new[] { device.Service, $"--{device.Option}", device.Name, device.IsDefault ? "yes" : "no" }));
            }

            list.Missing.ForEach(HostOptions.Log.Say);
        });
        return command;
    }
}
