namespace RealtimeAnalysis.Abi.Vst3;

// Tables of the interfaces that the plugin offers. The host calls them on its main thread unless a comment says otherwise.

/// <summary>What the host holds for one interface: its table, and then a handle of the object behind it.</summary>
public unsafe struct Facet
{
    public void* Table;
    public nint Handle;
}

/// <summary>Any thread.</summary>
public unsafe struct FUnknown
{
    public delegate* unmanaged<Facet*, Guid*, void**, int> QueryInterface;
    public delegate* unmanaged<Facet*, uint> AddRef, Release;
}

public unsafe struct PluginFactory2
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, PFactoryInfo*, int> GetFactoryInfo;
    public delegate* unmanaged<Facet*, int> CountClasses;
    public delegate* unmanaged<Facet*, int, PClassInfo*, int> GetClassInfo;
    public delegate* unmanaged<Facet*, Guid*, Guid*, void**, int> CreateInstance;
    public delegate* unmanaged<Facet*, int, PClassInfo2*, int> GetClassInfo2;
}

public unsafe struct PluginFactory3
{
    public PluginFactory2 Second;
    public nint GetClassInfoUnicode;
    public delegate* unmanaged<Facet*, void*, int> SetHostContext;
}

public unsafe struct ConnectionPoint
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, Facet*, int> Connect, Disconnect;
}

public unsafe struct DescriptorHandler
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, int, void> OnReady;
}

public unsafe struct PluginBase
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, void*, int> Initialize;
    public delegate* unmanaged<Facet*, int> Terminate;
}

public unsafe struct Component
{
    public PluginBase Base;
    public delegate* unmanaged<Facet*, Guid*, int> GetControllerClassId;
    public delegate* unmanaged<Facet*, int, int> SetIoMode;
    public delegate* unmanaged<Facet*, MediaType, BusDirection, int> GetBusCount;
    public delegate* unmanaged<Facet*, MediaType, BusDirection, int, BusInfo*, int> GetBusInfo;
    public delegate* unmanaged<Facet*, void*, void*, int> GetRoutingInfo;
    public delegate* unmanaged<Facet*, MediaType, BusDirection, int, byte, int> ActivateBus;
    public delegate* unmanaged<Facet*, byte, int> SetActive;
    public delegate* unmanaged<Facet*, BStream**, int> SetState, GetState;
}

public unsafe struct AudioProcessor
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, ulong*, int, ulong*, int, int> SetBusArrangements;
    public delegate* unmanaged<Facet*, BusDirection, int, ulong*, int> GetBusArrangement;
    public delegate* unmanaged<Facet*, int, int> CanProcessSampleSize;
    public delegate* unmanaged<Facet*, uint> GetLatencySamples;
    public delegate* unmanaged<Facet*, ProcessSetup*, int> SetupProcessing;

    /// <summary>Main or audio thread, while no block runs.</summary>
    public delegate* unmanaged<Facet*, byte, int> SetProcessing;

    /// <summary>Audio thread. All that the data points to is the host's, and lasts for the call.</summary>
    public delegate* unmanaged<Facet*, ProcessData*, int> Process;

    public delegate* unmanaged<Facet*, uint> GetTailSamples;
}

public unsafe struct ProcessContextRequirements
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, uint> GetProcessContextRequirements;
}

public unsafe struct EditController
{
    public PluginBase Base;
    public delegate* unmanaged<Facet*, BStream**, int> SetComponentState, SetState, GetState;
    public delegate* unmanaged<Facet*, int> GetParameterCount;
    public delegate* unmanaged<Facet*, int, ParameterInfo*, int> GetParameterInfo;
    public delegate* unmanaged<Facet*, uint, double, char*, int> GetParamStringByValue;
    public delegate* unmanaged<Facet*, uint, char*, double*, int> GetParamValueByString;
    public delegate* unmanaged<Facet*, uint, double, double> NormalizedParamToPlain, PlainParamToNormalized;
    public delegate* unmanaged<Facet*, uint, double> GetParamNormalized;
    public delegate* unmanaged<Facet*, uint, double, int> SetParamNormalized;
    public delegate* unmanaged<Facet*, void*, int> SetComponentHandler;
    public delegate* unmanaged<Facet*, byte*, void*> CreateView;
}

/// <summary>Some hosts ask on the audio thread.</summary>
public unsafe struct MidiMapping
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, int, short, short, uint*, int> GetMidiControllerAssignment;
}

public unsafe struct InfoListener
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, AttributeList**, int> SetChannelContextInfos;
}

public unsafe struct TimerHandler
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, void> OnTimer;
}

public unsafe struct Units
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, int> GetUnitCount;
    public delegate* unmanaged<Facet*, int, UnitInfo*, int> GetUnitInfo;
    public delegate* unmanaged<Facet*, int> GetProgramListCount;
    public delegate* unmanaged<Facet*, int, ProgramListInfo*, int> GetProgramListInfo;
    public delegate* unmanaged<Facet*, int, int, char*, int> GetProgramName;

    /// <summary>Only ever declined, so their further arguments are left out, as each C convention allows.</summary>
    public delegate* unmanaged<Facet*, int> GetProgramInfo, HasProgramPitchNames, GetProgramPitchName;

    public delegate* unmanaged<Facet*, int> GetSelectedUnit, SelectUnit;
    public delegate* unmanaged<Facet*, MediaType, BusDirection, int, int, int*, int> GetUnitByBus;
    public delegate* unmanaged<Facet*, int> SetUnitProgramData;
}

public unsafe struct NoteExpressionController
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, int, short, int> GetCount;
    public delegate* unmanaged<Facet*, int, short, int, NoteExpressionTypeInfo*, int> GetInfo;
    public delegate* unmanaged<Facet*, int, short, uint, double, char*, int> GetStringByValue;
    public delegate* unmanaged<Facet*, int, short, uint, char*, double*, int> GetValueByString;
}

public unsafe struct PhysicalUIMapping
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, int, short, PhysicalUIMapList*, int> GetMapping;
}

public unsafe struct PlugView
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, byte*, int> IsPlatformTypeSupported;
    public delegate* unmanaged<Facet*, nint, byte*, int> Attached;
    public delegate* unmanaged<Facet*, int> Removed;

    /// <summary>Only ever declined, so their further arguments are left out.</summary>
    public delegate* unmanaged<Facet*, int> OnWheel, OnKeyDown, OnKeyUp;

    public delegate* unmanaged<Facet*, ViewRect*, int> GetSize, OnSize;
    public delegate* unmanaged<Facet*, int> OnFocus;
    public delegate* unmanaged<Facet*, PlugFrame**, int> SetFrame;
    public delegate* unmanaged<Facet*, int> CanResize;
    public delegate* unmanaged<Facet*, ViewRect*, int> CheckSizeConstraint;
}

public unsafe struct ContentScaleSupport
{
    public FUnknown Unknown;
    public delegate* unmanaged<Facet*, float, int> SetContentScaleFactor;
}
