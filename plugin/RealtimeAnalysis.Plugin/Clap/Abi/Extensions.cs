namespace RealtimeAnalysis.Plugin.Clap.Abi;

// The host calls these on its main thread unless a comment says otherwise, and fills its own tables.
#pragma warning disable CS0649

internal unsafe struct AudioPortInfo
{
    public const uint IsMain = 1;

    public uint Id;
    public fixed byte Name[256];
    public uint Flags, ChannelCount;
    public byte* PortType;
    public uint InPlacePair;
}

internal unsafe struct AudioPorts
{
    public delegate* unmanaged<PluginTable*, bool, uint> Count;
    public delegate* unmanaged<PluginTable*, uint, bool, AudioPortInfo*, bool> Get;
}

internal unsafe struct AudioPortsConfig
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

internal unsafe struct AudioPortsConfigs
{
    public delegate* unmanaged<PluginTable*, uint> Count;
    public delegate* unmanaged<PluginTable*, uint, AudioPortsConfig*, bool> Get;
    public delegate* unmanaged<PluginTable*, uint, bool> Select;
}

internal unsafe struct NotePortInfo
{
    public const uint Clap = 1, Midi = 2, MidiMpe = 4;

    public uint Id, SupportedDialects, PreferredDialect;
    public fixed byte Name[256];
}

internal unsafe struct NotePorts
{
    public delegate* unmanaged<PluginTable*, bool, uint> Count;
    public delegate* unmanaged<PluginTable*, uint, bool, NotePortInfo*, bool> Get;
}

[Flags]
internal enum ParamFlags : uint
{
    IsStepped = 1,
    IsReadOnly = 1 << 3,
    IsBypass = 1 << 4,
    IsAutomatable = 1 << 5,
    IsEnum = 1 << 16,
}

internal unsafe struct ParamInfo
{
    public uint Id;
    public ParamFlags Flags;
    public nint Cookie;
    public fixed byte Name[256], Module[1024];
    public double MinValue, MaxValue, DefaultValue;
}

internal unsafe struct Params
{
    public delegate* unmanaged<PluginTable*, uint> Count;
    public delegate* unmanaged<PluginTable*, uint, ParamInfo*, bool> GetInfo;
    public delegate* unmanaged<PluginTable*, uint, double*, bool> GetValue;
    public delegate* unmanaged<PluginTable*, uint, double, byte*, uint, bool> ValueToText;
    public delegate* unmanaged<PluginTable*, uint, byte*, double*, bool> TextToValue;

    /// <summary>The audio thread if the plugin is active, and never during a block.</summary>
    public delegate* unmanaged<PluginTable*, InputEvents*, OutputEvents*, void> Flush;
}

internal unsafe struct HostParams
{
    public const uint RescanValues = 1;

    public delegate* unmanaged<Host*, uint, void> Rescan;
    public nint Clear;

    /// <summary>Any thread but the audio thread.</summary>
    public delegate* unmanaged<Host*, void> RequestFlush;
}

internal unsafe struct State
{
    public delegate* unmanaged<PluginTable*, ByteStream*, bool> Save, Load;
}

internal unsafe struct HostState
{
    public delegate* unmanaged<Host*, void> MarkDirty;
}

internal unsafe struct Gui
{
    public delegate* unmanaged<PluginTable*, byte*, bool, bool> IsApiSupported;
    public delegate* unmanaged<PluginTable*, byte**, bool*, bool> GetPreferredApi;
    public delegate* unmanaged<PluginTable*, byte*, bool, bool> Create;
    public delegate* unmanaged<PluginTable*, void> Destroy;

    /// <summary>For embedded windows. Their further arguments are left out, which every C calling convention in use allows.</summary>
    public delegate* unmanaged<PluginTable*, bool> SetScale, GetSize, CanResize, GetResizeHints, AdjustSize, SetSize, SetParent, SetTransient;

    public delegate* unmanaged<PluginTable*, byte*, void> SuggestTitle;
    public delegate* unmanaged<PluginTable*, bool> Show, Hide;
}

internal unsafe struct HostGui
{
    public nint ResizeHintsChanged, RequestResize, RequestShow, RequestHide;
    public delegate* unmanaged<Host*, bool, void> Closed;
}

internal unsafe struct TrackInfo
{
    public const ulong HasName = 1;

    public ulong Flags;
    public fixed byte Name[256];
    public uint Color;
    public int AudioChannelCount;
    public byte* AudioPortType;
}

internal unsafe struct TrackListener
{
    public delegate* unmanaged<PluginTable*, void> Changed;
}

internal unsafe struct HostTrackInfo
{
    public delegate* unmanaged<Host*, TrackInfo*, bool> Get;
}
