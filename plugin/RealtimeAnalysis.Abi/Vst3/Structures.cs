using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Abi.Vst3;

// The host fills these, or hands them over to be filled.

public unsafe struct PFactoryInfo
{
    public const int Unicode = 1 << 4;

    public fixed byte Vendor[64], Url[256], Email[128];
    public int Flags;
}

public unsafe struct PClassInfo
{
    public Guid Cid;
    public int Cardinality;
    public fixed byte Category[32], Name[64];
}

public unsafe struct PClassInfo2
{
    public PClassInfo Basic;
    public uint ClassFlags;
    public fixed byte SubCategories[128], Vendor[64], Version[64], SdkVersion[64];
}

public unsafe struct BusInfo
{
    public const uint DefaultActive = 1;
    public const int Main = 0, Aux = 1;

    public MediaType MediaType;
    public BusDirection Direction;
    public int ChannelCount;
    public fixed char Name[128];
    public int BusType;
    public uint Flags;
}

public unsafe struct ParameterInfo
{
    public uint Id;
    public fixed char Title[128], ShortTitle[128], Units[128];
    public int StepCount;
    public double DefaultNormalizedValue;
    public int UnitId;
    public ParameterFlags Flags;
}

public struct ProcessSetup
{
    public const int Sample32 = 0;

    public int ProcessMode, SymbolicSampleSize, MaxSamplesPerBlock;
    public double SampleRate;
}

public unsafe struct AudioBusBuffers
{
    public int NumChannels;
    public ulong SilenceFlags;
    public float** ChannelBuffers32;
}

public unsafe struct ProcessData
{
    public int ProcessMode, SymbolicSampleSize, NumSamples, NumInputs, NumOutputs;
    public AudioBusBuffers* Inputs, Outputs;
    public ParameterChanges** InputParameterChanges, OutputParameterChanges;
    public EventList** InputEvents, OutputEvents;
    public void* ProcessContext;
}

[StructLayout(LayoutKind.Sequential, Size = 112)]
public struct ProcessContext
{
    public const uint TempoValid = 1 << 10, TimeSignatureValid = 1 << 13, ContinuousTimeValid = 1 << 17;

    public uint State;
    public double SampleRate;
    public long ProjectTimeSamples, SystemTime, ContinuousTimeSamples;
    public double ProjectTimeMusic, BarPositionMusic, CycleStartMusic, CycleEndMusic, Tempo;
    public int TimeSignatureNumerator, TimeSignatureDenominator;
}

public unsafe struct UnitInfo
{
    public const int None = -1;

    public int Id, ParentUnitId;
    public fixed char Name[128];
    public int ProgramListId;
}

public unsafe struct ProgramListInfo
{
    public int Id;
    public fixed char Name[128];
    public int ProgramCount;
}

public unsafe struct NoteExpressionTypeInfo
{
    public const int IsBipolar = 1, IsAbsolute = 4;

    public uint TypeId;
    public fixed char Title[128], ShortTitle[128], Units[128];
    public int UnitId;
    public double DefaultValue, Minimum, Maximum;

    /// <summary>An int32, and the padding that ends its own structure.</summary>
    public long StepCount;

    public uint AssociatedParameterId;
    public int Flags;
}

public record struct PhysicalUIMap(uint PhysicalUITypeId, uint NoteExpressionTypeId);

public unsafe struct PhysicalUIMapList
{
    public uint Count;
    public PhysicalUIMap* Map;
}

public record struct ViewRect(int Left, int Top, int Right, int Bottom);
