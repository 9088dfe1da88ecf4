namespace RealtimeAnalysis.Abi.Clap;

// The host fills some of these. C's bool is one byte, as it is here with the runtime's marshalling off.

public record struct ClapVersion(uint Major, uint Minor, uint Revision);

public unsafe struct PluginEntry
{
    public ClapVersion ClapVersion;
    public delegate* unmanaged<byte*, bool> Init;
    public delegate* unmanaged<void> Deinit;
    public delegate* unmanaged<byte*, void*> GetFactory;
}

public unsafe struct PluginDescriptor
{
    public ClapVersion ClapVersion;
    public byte* Id, Name, Vendor, Url, ManualUrl, SupportUrl, Version, Description;
    public byte** Features;
}

/// <summary>Any thread.</summary>
public unsafe struct PluginFactory
{
    public delegate* unmanaged<PluginFactory*, uint> GetPluginCount;
    public delegate* unmanaged<PluginFactory*, uint, PluginDescriptor*> GetPluginDescriptor;
    public delegate* unmanaged<PluginFactory*, Host*, byte*, PluginTable*> CreatePlugin;
}

/// <summary>Main thread, unless a comment says otherwise.</summary>
public unsafe struct PluginTable
{
    public PluginDescriptor* Descriptor;
    public nint PluginData;
    public delegate* unmanaged<PluginTable*, bool> Init;
    public delegate* unmanaged<PluginTable*, void> Destroy;
    public delegate* unmanaged<PluginTable*, double, uint, uint, bool> Activate;
    public delegate* unmanaged<PluginTable*, void> Deactivate;

    /// <summary>Audio thread.</summary>
    public delegate* unmanaged<PluginTable*, bool> StartProcessing;

    /// <summary>Audio thread.</summary>
    public delegate* unmanaged<PluginTable*, void> StopProcessing, Reset;

    /// <summary>Audio thread. All that the block points to is the host's, and lasts for the call.</summary>
    public delegate* unmanaged<PluginTable*, ProcessBlock*, int> Process;

    /// <summary>Any thread.</summary>
    public delegate* unmanaged<PluginTable*, byte*, void*> GetExtension;

    public delegate* unmanaged<PluginTable*, void> OnMainThread;
}

public unsafe struct Host
{
    public ClapVersion ClapVersion;
    public nint HostData;
    public byte* Name, Vendor, Url, Version;
    public delegate* unmanaged<Host*, byte*, void*> GetExtension;
    public delegate* unmanaged<Host*, void> RequestRestart, RequestProcess, RequestCallback;
}

public unsafe struct AudioBuffer
{
    public float** Data32;
    public double** Data64;
    public uint ChannelCount, Latency;
    public ulong ConstantMask;
}

public unsafe struct ProcessBlock
{
    public const int Error = 0, Continue = 1;

    public long SteadyTime;
    public uint FramesCount;
    public void* Transport;
    public AudioBuffer* AudioInputs, AudioOutputs;
    public uint AudioInputsCount, AudioOutputsCount;
    public InputEvents* InEvents;
    public OutputEvents* OutEvents;
}

/// <summary>An input and an output stream have the same shape.</summary>
public unsafe struct ByteStream
{
    public nint Context;
    public delegate* unmanaged<ByteStream*, void*, ulong, long> Transfer;
}
