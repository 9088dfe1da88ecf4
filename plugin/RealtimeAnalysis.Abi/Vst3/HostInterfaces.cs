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
