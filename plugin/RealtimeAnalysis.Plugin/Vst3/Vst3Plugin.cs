using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>One VST3 object, which is both component and controller: its interfaces, its lifetime and what they share.</summary>
internal sealed unsafe class Vst3Plugin
{
    private static readonly (Guid Iid, nint Table)[] Interfaces =
    [
        (Iid.IComponent, (nint)Vst3Component.Table),
        (Iid.IAudioProcessor, (nint)Vst3Processor.Table),
        (Iid.IProcessContextRequirements, (nint)Vst3Processor.RequirementsTable),
        (Iid.IEditController, (nint)Vst3Controller.Table),
        (Iid.IMidiMapping, (nint)MidiParameters.Table),
        (Iid.IInfoListener, (nint)Vst3Controller.TrackTable),
        (Iid.IUnitInfo, (nint)Vst3Units.Table),
        (Iid.INoteExpressionController, (nint)Vst3Expressions.Table),
        (Iid.INoteExpressionPhysicalUIMapping, (nint)Vst3Expressions.MappingTable),
        (Iid.ITimerHandler, (nint)Vst3Edits.Table),
    ];

    private readonly Facet* facets;
    private int references = 1;

    private Vst3Plugin(Product product)
    {
        Instance = new PluginInstance(product);
        Instance.Engine.Declare(new HostCapabilities { HasOneValuePerSample = true });
        Shown = new ShownValues(Instance.Settings);
        facets = (Facet*)NativeMemory.Alloc((nuint)Interfaces.Length, (nuint)sizeof(Facet));
        nint handle = GCHandle<Vst3Plugin>.ToIntPtr(new GCHandle<Vst3Plugin>(this));
        for (int at = 0; at < Interfaces.Length; at++)
        {
            facets[at] = new Facet { Table = (void*)Interfaces[at].Table, Handle = handle };
        }

        Edits = new Vst3Edits(Instance, facets + IndexOf(Iid.ITimerHandler));
    }

    public static FUnknown Unknown => new() { QueryInterface = &QueryInterface, AddRef = &AddRef, Release = &Release };

    public static PluginBase Base => new() { Unknown = Unknown, Initialize = &Initialize, Terminate = &Terminate };

    public PluginInstance Instance { get; }

    /// <summary>By direction.</summary>
    public ulong[] Speakers { get; } = [SpeakerArrangement.Stereo, SpeakerArrangement.Stereo];

    public ShownValues Shown { get; }

    public Vst3Edits Edits { get; }

    public Vst3View? AttachedView { get; set; }

    /// <summary>The latest share of each of the <see cref="MidiParameters"/>.</summary>
    public double* MidiShares { get; } = MidiParameters.AllocateShares();

    public double SampleRate { get; set; } = 44100;

    public bool IsProcessing { get; set; }

    /// <summary>Null if the plugin has no such interface.</summary>
    public static Facet* Create(Product product, Guid iid) => IndexOf(iid) is >= 0 and int index ? new Vst3Plugin(product).facets + index : null;

    public static Vst3Plugin Of(Facet* self) => GCHandle<Vst3Plugin>.FromIntPtr(self->Handle).Target;

    public uint Hold() => (uint)Interlocked.Increment(ref references);

    public uint LetGo()
    {
        int left = Interlocked.Decrement(ref references);
        if (left == 0)
        {
            Edits.Stop();
            Instance.Dispose();
            NativeMemory.Free(MidiShares);
            GCHandle<Vst3Plugin>.FromIntPtr(facets->Handle).Dispose();
            NativeMemory.Free(facets);
        }

        return (uint)left;
    }

    private static int IndexOf(Guid iid)
    {
        int index = Interfaces.Length - 1;
        while (index >= 0 && Interfaces[index].Iid != iid)
        {
            index--;
        }

        return iid == Iid.FUnknown || iid == Iid.IPluginBase ? 0 : index;
    }

    [UnmanagedCallersOnly]
    private static int QueryInterface(Facet* self, Guid* iid, void** found)
    {
        int index = IndexOf(*iid);
        *found = index < 0 ? null : Of(self).facets + index;
        Interlocked.Add(ref Of(self).references, index < 0 ? 0 : 1);
        return index < 0 ? Result.NoInterface : Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static uint AddRef(Facet* self) => Of(self).Hold();

    [UnmanagedCallersOnly]
    private static uint Release(Facet* self) => Of(self).LetGo();

    [UnmanagedCallersOnly]
    private static int Initialize(Facet* self, void* context)
    {
        Vst3Plugin plugin = Of(self);
        HostApplication** host = HostObject.Query<HostApplication>(context, Iid.IHostApplication);
        char* name = stackalloc char[129];
        if (host != null && (*host)->GetName(host, name) == Result.Ok)
        {
            plugin.Instance.Roughness.MeetHost(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name));
        }

        HostObject.Release(host);
        plugin.Edits.Join(context);
        return Result.Of(plugin.Instance.Connect());
    }

    [UnmanagedCallersOnly]
    private static int Terminate(Facet* self)
    {
        Of(self).Edits.Stop();
        Of(self).Instance.Disconnect();
        return Result.Ok;
    }
}
