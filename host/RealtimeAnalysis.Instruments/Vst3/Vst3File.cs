using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Plugins;

namespace RealtimeAnalysis.Instruments.Vst3;

internal sealed unsafe class Vst3File : PluginFile
{
    private readonly string path;
    private readonly nint library;
    private readonly Facet* factory;

    public Vst3File(string path, nint library, MainLoop loop)
    {
        (this.path, this.library) = (path, library);
        var getFactory = (delegate* unmanaged<Facet*>)Export("GetPluginFactory");
        if (getFactory == null)
        {
            throw new InvalidDataException("it is no VST3 plugin");
        }

        // InitDll ignores the argument.
        var enter = (delegate* unmanaged<nint, bool>)Export(OperatingSystem.IsWindows() ? "InitDll" : "ModuleEntry");
        factory = enter == null || enter(library) ? getFactory() : null;
        Context = factory != null ? new Vst3Context(loop) : throw new InvalidDataException("it did not start");
        PluginFactory3** third = HostObject.Query<PluginFactory3>(factory, Iid.IPluginFactory3);
        _ = third == null ? 0 : (*third)->SetHostContext((Facet*)third, Context.Application);
        HostObject.Release(third);
    }

    public Vst3Context Context { get; }

    private PluginFactory2* Factory => (PluginFactory2*)factory->Table;

    public override List<InstrumentInfo> List()
    {
        PFactoryInfo maker = default;
        _ = Factory->GetFactoryInfo(factory, &maker);
        PluginFactory2** second = HostObject.Query<PluginFactory2>(factory, Iid.IPluginFactory2);
        List<InstrumentInfo> instruments = [];
        for (int index = 0; index < Factory->CountClasses(factory); index++)
        {
            PClassInfo2 about = default;
            int result = second == null
                ? Factory->GetClassInfo(factory, index, &about.Basic)
                : (*second)->GetClassInfo2((Facet*)second, index, &about);
            bool isInstrument = second == null || Text(about.SubCategories).Split('|').Contains("Instrument");
            if (result == Result.Ok && isInstrument && Text(about.Basic.Category) == "Audio Module Class")
            {
                string id = Iid.InMemory(about.Basic.Cid).ToString("N");
                instruments.Add(new InstrumentInfo(path, "VST3", id, Text(about.Basic.Name), Text(maker.Vendor)));
            }
        }

        HostObject.Release(second);
        return instruments;
    }

    public override HostedPlugin Create(string id) => new Vst3Instrument(this, Iid.InMemory(new Guid(id)));

    /// <summary>An object of one of its classes, initialised. Null if there is none.</summary>
    public Facet* TryCreate(Guid kind, Guid id)
    {
        Facet* made = null;
        if (Factory->CreateInstance(factory, &kind, &id, (void**)&made) != Result.Ok || made == null)
        {
            return null;
        }

        if (((PluginBase*)made->Table)->Initialize(made, Context.Application) != Result.Ok)
        {
            HostObject.Release(made);
            return null;
        }

        return made;
    }

    public override void Dispose()
    {
        HostObject.Release(factory);
        var exit = (delegate* unmanaged<bool>)Export(OperatingSystem.IsWindows() ? "ExitDll" : "ModuleExit");
        _ = exit != null && exit();
        Context.Dispose();
    }

    private nint Export(string name) => NativeLibrary.TryGetExport(library, name, out nint found) ? found : 0;
}
