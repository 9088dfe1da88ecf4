namespace RealtimeAnalysis.Abi.Vst3;

// Tables of the host's objects. An object is a pointer to a pointer to its table.

public unsafe struct BStream
{
    public FUnknown Unknown;
    public delegate* unmanaged<BStream**, void*, int, int*, int> Read, Write;
    public delegate* unmanaged<BStream**, long, int, long*, int> Seek;
    public delegate* unmanaged<BStream**, long*, int> Tell;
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
    public delegate* unmanaged<AttributeList**, byte*, long, int> SetInt;
    public delegate* unmanaged<AttributeList**, byte*, long*, int> GetInt;
    public delegate* unmanaged<AttributeList**, byte*, double, int> SetFloat;
    public delegate* unmanaged<AttributeList**, byte*, double*, int> GetFloat;
    public delegate* unmanaged<AttributeList**, byte*, char*, int> SetString;
    public delegate* unmanaged<AttributeList**, byte*, char*, uint, int> GetString;
    public delegate* unmanaged<AttributeList**, byte*, void*, uint, int> SetBinary;
    public delegate* unmanaged<AttributeList**, byte*, void**, uint*, int> GetBinary;
}

public unsafe struct Message
{
    public FUnknown Unknown;
    public delegate* unmanaged<Message**, byte*> GetMessageId;
    public delegate* unmanaged<Message**, byte*, void> SetMessageId;
    public delegate* unmanaged<Message**, AttributeList**> GetAttributes;
}

public unsafe struct HostApplication
{
    public FUnknown Unknown;
    public delegate* unmanaged<HostApplication**, char*, int> GetName;
    public delegate* unmanaged<HostApplication**, Guid*, Guid*, void**, int> CreateInstance;
}

/// <summary>Main thread.</summary>
public unsafe struct ComponentHandler
{
    public FUnknown Unknown;
    public delegate* unmanaged<ComponentHandler**, uint, int> BeginEdit;
    public delegate* unmanaged<ComponentHandler**, uint, double, int> PerformEdit;
    public delegate* unmanaged<ComponentHandler**, uint, int> EndEdit;
    public delegate* unmanaged<ComponentHandler**, RestartFlags, int> RestartComponent;
}

/// <summary>Main thread.</summary>
public unsafe struct ComponentHandler2
{
    public FUnknown Unknown;
    public delegate* unmanaged<ComponentHandler2**, byte, int> SetDirty;

    /// <summary>Only ever declined, so a further argument is left out.</summary>
    public delegate* unmanaged<ComponentHandler2**, int> RequestOpenEditor, StartGroupEdit, FinishGroupEdit;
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
    public delegate* unmanaged<RunLoop**, Facet*, int, int> RegisterEventHandler;
    public delegate* unmanaged<RunLoop**, Facet*, int> UnregisterEventHandler;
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
