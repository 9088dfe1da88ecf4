using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Hosting;

namespace RealtimeAnalysis.Cli.Commands;

internal static class DevicesCommand
{
    public static Command Create()
    {
        Option<bool> json = Options.Json();
        Command command =
            new("devices", "List the audio and MIDI devices, ports and instruments that 'rta live' can use.") { json };
        command.SetAction(given =>
        {
            DeviceList list = new();
            list.Devices.AddRange(ListInstruments());
            if (given.GetValue(json))
            {
                Json.Print(writer => writer.Objects(list.Devices, device =>
                {
                    writer.WriteString("service", device.Service);
                    writer.WriteString("kind", device.Option);
                    writer.WriteString("name", device.Name);
                    writer.WriteBoolean("default", device.IsDefault);
                    if (device.Path is not null)
                    {
                        writer.WriteString("path", device.Path);
                    }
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

    private static IEnumerable<ListedDevice> ListInstruments() =>
        new InstrumentCatalog(InstrumentRack.UsualFolder, new Probe(InstrumentRack.ProbeCommand), HostOptions.Log.Say)
            .ListInstalled()
            .Select(each => new ListedDevice(each.Format, "instrument", each.Name, IsDefault: false, each.Path));
}
