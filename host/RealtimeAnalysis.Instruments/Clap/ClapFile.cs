using System.Runtime.InteropServices;
using System.Text;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Plugins;

namespace RealtimeAnalysis.Instruments.Clap;

internal sealed unsafe class ClapFile : PluginFile
{
    private readonly string path;
    private readonly MainLoop loop;
    private readonly PluginEntry* entry;
    private readonly PluginFactory* factory;

    public ClapFile(string path, nint library, MainLoop loop)
    {
        (this.path, this.loop) = (path, loop);
        entry = NativeLibrary.TryGetExport(library, "clap_entry", out nint found)
            ? (PluginEntry*)found
            : throw new InvalidDataException("it is no CLAP plugin");
        fixed (byte* file = Encoding.UTF8.GetBytes(path + '\0'), name = "clap.plugin-factory"u8)
        {
            factory = entry->ClapVersion.Major >= 1 && entry->Init(file)
                ? (PluginFactory*)entry->GetFactory(name)
                : throw new InvalidDataException("it did not start");
        }
    }

    public override List<InstrumentInfo> List()
    {
        List<InstrumentInfo> instruments = [];
        for (uint index = 0; factory != null && index < factory->GetPluginCount(factory); index++)
        {
            PluginDescriptor* about = factory->GetPluginDescriptor(factory, index);
            if (about != null && IsInstrument(about->Features))
            {
                instruments.Add(
                    new InstrumentInfo(path, "CLAP", Text(about->Id), Text(about->Name), Text(about->Vendor)));
            }
        }

        return instruments;
    }

    public override HostedPlugin Create(string id) => new ClapInstrument(factory, id, loop);

    public override void Dispose() => entry->Deinit();

    private static bool IsInstrument(byte** features)
    {
        for (; features != null && *features != null; features++)
        {
            if (Native.Bytes(*features).SequenceEqual("instrument"u8))
            {
                return true;
            }
        }

        return false;
    }
}
