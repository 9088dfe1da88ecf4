namespace RealtimeAnalysis.Abi.Clap;

// The host calls these on its main thread unless a comment says otherwise, and fills its own tables.

public unsafe struct AudioPortInfo
{
    public const uint IsMain = 1;

    public uint Id;
    public fixed byte Name[256];
    public uint Flags, ChannelCount;
    public byte* PortType;
    public uint InPlacePair;
}

public unsafe struct AudioPorts
{
    public delegate* unmanaged<PluginTable*, bool, uint> Count;
    public delegate* unmanaged<PluginTable*, uint, bool, AudioPortInfo*, bool> Get;
}

public unsafe struct AudioPortsConfig
{
    public uint Id;
    public fixed byte Name[256];
    public uint InputPortCount, OutputPortCount;
    public bool HasMainInput;
    public uint MainInputChannelCount;
    public byte* MainInputPortType;
    public bool HasMainOutput;
    public uint MainOutputChannelCount;
    public byte* MainOutputPortType;
}

public unsafe struct AudioPortsConfigs
{
    public delegate* unmanaged<PluginTable*, uint> Count;
    public delegate* unmanaged<PluginTable*, uint, AudioPortsConfig*, bool> Get;
    public delegate* unmanaged<PluginTable*, uint, bool> Select;
}

public unsafe struct NotePortInfo
{
    public const uint Clap = 1, Midi = 2, MidiMpe = 4;

    public uint Id, SupportedDialects, PreferredDialect;
    public fixed byte Name[256];
}

public unsafe struct NotePorts
{
    public delegate* unmanaged<PluginTable*, bool, uint> Count;
    public delegate* unmanaged<PluginTable*, uint, bool, NotePortInfo*, bool> Get;
}

[Flags]
public enum ParamFlags : uint
{
    IsStepped = 1,
    IsReadOnly = 1 << 3,
    IsBypass = 1 << 4,
    IsAutomatable = 1 << 5,
    IsEnum = 1 << 16,
}

public unsafe struct ParamInfo
{
    public uint Id;
    public ParamFlags Flags;
    public nint Cookie;
    public fixed byte Name[256], Module[1024];
    public double MinValue, MaxValue, DefaultValue;
}

public unsafe struct Params
{
    public delegate* unmanaged<PluginTable*, uint> Count;
    public delegate* unmanaged<PluginTable*, uint, ParamInfo*, bool> GetInfo;
    public delegate* unmanaged<PluginTable*, uint, double*, bool> GetValue;
    public delegate* unmanaged<PluginTable*, uint, double, byte*, uint, bool> ValueToText;
    public delegate* unmanaged<PluginTable*, uint, byte*, double*, bool> TextToValue;

    /// <summary>The audio thread if the plugin is active, and never during a block.</summary>
    public delegate* unmanaged<PluginTable*, InputEvents*, OutputEvents*, void> Flush;
}

public unsafe struct HostParams
{
    public const uint RescanValues = 1;

    public delegate* unmanaged<Host*, uint, void> Rescan;
    public delegate* unmanaged<Host*, uint, uint, void> Clear;

    /// <summary>Any thread but the audio thread.</summary>
    public delegate* unmanaged<Host*, void> RequestFlush;
}

public unsafe struct State
{
    public delegate* unmanaged<PluginTable*, ByteStream*, bool> Save, Load;
}

public unsafe struct HostState
{
    public delegate* unmanaged<Host*, void> MarkDirty;
}

public unsafe struct HostWindow
{
    public byte* Api;
    public nint Handle;
}

public struct ResizeHints
{
    public bool CanResizeHorizontally, CanResizeVertically, PreserveAspectRatio;
    public uint AspectRatioWidth, AspectRatioHeight;
}

public unsafe struct Gui
{
    public delegate* unmanaged<PluginTable*, byte*, bool, bool> IsApiSupported;
    public delegate* unmanaged<PluginTable*, byte**, bool*, bool> GetPreferredApi;
    public delegate* unmanaged<PluginTable*, byte*, bool, bool> Create;
    public delegate* unmanaged<PluginTable*, void> Destroy;
    public delegate* unmanaged<PluginTable*, double, bool> SetScale;
    public delegate* unmanaged<PluginTable*, uint*, uint*, bool> GetSize;
    public delegate* unmanaged<PluginTable*, bool> CanResize;
    public delegate* unmanaged<PluginTable*, ResizeHints*, bool> GetResizeHints;
    public delegate* unmanaged<PluginTable*, uint*, uint*, bool> AdjustSize;
    public delegate* unmanaged<PluginTable*, uint, uint, bool> SetSize;
    public delegate* unmanaged<PluginTable*, HostWindow*, bool> SetParent, SetTransient;
    public delegate* unmanaged<PluginTable*, byte*, void> SuggestTitle;
    public delegate* unmanaged<PluginTable*, bool> Show, Hide;
}

public unsafe struct HostGui
{
    public delegate* unmanaged<Host*, void> ResizeHintsChanged;
    public delegate* unmanaged<Host*, uint, uint, bool> RequestResize;
    public delegate* unmanaged<Host*, bool> RequestShow, RequestHide;
    public delegate* unmanaged<Host*, bool, void> Closed;
}

public unsafe struct Latency
{
    public delegate* unmanaged<PluginTable*, uint> Get;
}

public unsafe struct HostLatency
{
    public delegate* unmanaged<Host*, void> Changed;
}

public unsafe struct TimerSupport
{
    public delegate* unmanaged<PluginTable*, uint, void> OnTimer;
}

public unsafe struct HostTimerSupport
{
    public delegate* unmanaged<Host*, uint, uint*, bool> Register;
    public delegate* unmanaged<Host*, uint, bool> Unregister;
}

public unsafe struct DescriptorSupport
{
    public const uint Read = 1, Write = 2, Error = 4;

    public delegate* unmanaged<PluginTable*, int, uint, void> OnReady;
}

public unsafe struct HostDescriptorSupport
{
    public delegate* unmanaged<Host*, int, uint, bool> Register, Modify;
    public delegate* unmanaged<Host*, int, bool> Unregister;
}

public unsafe struct TrackInfo
{
    public const ulong HasName = 1;

    public ulong Flags;
    public fixed byte Name[256];
    public uint Color;
    public int AudioChannelCount;
    public byte* AudioPortType;
}

public unsafe struct TrackListener
{
    public delegate* unmanaged<PluginTable*, void> Changed;
}

public unsafe struct HostTrackInfo
{
    public delegate* unmanaged<Host*, TrackInfo*, bool> Get;
}
