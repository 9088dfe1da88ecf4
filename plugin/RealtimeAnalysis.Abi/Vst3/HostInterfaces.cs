namespace RealtimeAnalysis.Abi.Vst3;

// Tables of the host's objects, as far as they are called. An object is a pointer to a pointer to its table.

public unsafe struct BStream
{
    public FUnknown Unknown;
    public delegate* unmanaged<BStream**, void*, int, int*, int> Read, Write;
}

public unsafe struct EventList
{
    public FUnknown Unknown;
    public delegate* unmanaged<EventList**, int> GetEventCount;
    public delegate* unmanaged<EventList**, int, Event*, int> GetEvent;
    public delegate* unmanaged<EventList**, Event*, int> AddEvent;
}

public unsafe struct ParameterChanges
{
    public FUnknown Unknown;
    public delegate* unmanaged<ParameterChanges**, int> GetParameterCount;
    public delegate* unmanaged<ParameterChanges**, int, ParamValueQueue**> GetParameterData;
    public delegate* unmanaged<ParameterChanges**, uint*, int*, ParamValueQueue**> AddParameterData;
}

public unsafe struct ParamValueQueue
{
    public FUnknown Unknown;
    public delegate* unmanaged<ParamValueQueue**, uint> GetParameterId;
    public delegate* unmanaged<ParamValueQueue**, int> GetPointCount;
    public delegate* unmanaged<ParamValueQueue**, int, int*, double*, int> GetPoint;
    public delegate* unmanaged<ParamValueQueue**, int, double, int*, int> AddPoint;
}

public unsafe struct AttributeList
{
    public FUnknown Unknown;
    public nint SetInt, GetInt, SetFloat, GetFloat, SetString;
    public delegate* unmanaged<AttributeList**, byte*, char*, uint, int> GetString;
}

public unsafe struct HostApplication
{
    public FUnknown Unknown;
    public delegate* unmanaged<HostApplication**, char*, int> GetName;
}

/// <summary>Main thread.</summary>
public unsafe struct ComponentHandler
{
    public FUnknown Unknown;
    public delegate* unmanaged<ComponentHandler**, uint, int> BeginEdit;
    public delegate* unmanaged<ComponentHandler**, uint, double, int> PerformEdit;
    public delegate* unmanaged<ComponentHandler**, uint, int> EndEdit;
}

public unsafe struct PlugFrame
{
    public FUnknown Unknown;
    public delegate* unmanaged<PlugFrame**, Facet*, ViewRect*, int> ResizeView;
}

/// <summary>How a plugin gets onto the main thread under Linux.</summary>
public unsafe struct RunLoop
{
    public FUnknown Unknown;
    public nint RegisterEventHandler, UnregisterEventHandler;
    public delegate* unmanaged<RunLoop**, Facet*, ulong, int> RegisterTimer;
    public delegate* unmanaged<RunLoop**, Facet*, int> UnregisterTimer;
}

/// <summary>The references to a host's object, which may be null.</summary>
public static unsafe class HostObject
{
    /// <summary>A reference to another of its interfaces, or null.</summary>
    public static T** Query<T>(void* target, Guid iid) where T : unmanaged
    {
        void* found = null;
        return target != null && (*(FUnknown**)target)->QueryInterface((Facet*)target, &iid, &found) == Result.Ok
            ? (T**)found
            : null;
    }

    public static void AddRef(void* target) => _ = target == null ? 0 : (*(FUnknown**)target)->AddRef((Facet*)target);

    public static void Release(void* target) => _ = target == null ? 0 : (*(FUnknown**)target)->Release((Facet*)target);
}
