namespace RealtimeAnalysis.Abi.Vst3;

/// <summary>VST3's tresult. On Windows the codes are COM's.</summary>
public static class Result
{
    public const int Ok = 0, False = 1;

    public static int NoInterface => OperatingSystem.IsWindows() ? unchecked((int)0x80004002) : -1;

    public static int InvalidArgument => OperatingSystem.IsWindows() ? unchecked((int)0x80070057) : 2;

    public static int NotImplemented => OperatingSystem.IsWindows() ? unchecked((int)0x80004001) : 3;

    public static int Of(bool hasSucceeded) => hasSucceeded ? Ok : False;
}

/// <summary>The ids of the interfaces, as they lie in memory.</summary>
public static class Iid
{
    public static readonly Guid FUnknown = InMemory(new("00000000-0000-0000-C000-000000000046"));
    public static readonly Guid IPluginBase = InMemory(new("22888DDB156E45AE8358B34808190625"));
    public static readonly Guid IPluginFactory = InMemory(new("7A4D811C52114A1FAED9D2EE0B43BF9F"));
    public static readonly Guid IPluginFactory2 = InMemory(new("0007B650F24B4C0BA464EDB9F00B2ABB"));
    public static readonly Guid IComponent = InMemory(new("E831FF31F2D54301928EBBEE25697802"));
    public static readonly Guid IAudioProcessor = InMemory(new("42043F99B7DA453CA569E79D9AAEC33D"));
    public static readonly Guid IProcessContextRequirements = InMemory(new("2A654303EF764E3D95B5FE83730EF6D0"));
    public static readonly Guid IEditController = InMemory(new("DCD7BBE37742448DA874AACC979C759E"));
    public static readonly Guid IMidiMapping = InMemory(new("DF0FF9F749B74669B63AB7327ADBF5E5"));
    public static readonly Guid IInfoListener = InMemory(new("0F1947818D984ADABBA0C1EFC011D8D0"));
    public static readonly Guid IUnitInfo = InMemory(new("3D4BD6B5913A4FD2A886E768A5EB92C1"));
    public static readonly Guid INoteExpressionController = InMemory(new("B7F8F85941234872911695814F3721A3"));
    public static readonly Guid INoteExpressionPhysicalUIMapping =
        InMemory(new("B03078FF94D24AC890CCD303D4133324"));
    public static readonly Guid IHostApplication = InMemory(new("58E595CCDB2D49698B6AAF8C36A664E5"));
    public static readonly Guid IPlugView = InMemory(new("5BC32507D06049EAA6151B522B755B29"));
    public static readonly Guid IPlugViewContentScaleSupport = InMemory(new("65ED96908AC445258AADEF7A72EA703F"));
    public static readonly Guid ITimerHandler = InMemory(new("10BDD94F41424774821FAD8FECA72CA9"));
    public static readonly Guid IRunLoop = InMemory(new("18C3536697764F1A9C5B83857A871389"));
    public static readonly Guid IPluginFactory3 = InMemory(new("4555A2ABC1234E579B12291036878931"));
    public static readonly Guid IBStream = InMemory(new("C3BF6EA2309947529B6BF9901EE33E9B"));
    public static readonly Guid IMessage = InMemory(new("936F033BC6C047DBBB0882F813C1E613"));
    public static readonly Guid IAttributeList = InMemory(new("1E5F0AEBCC7F4533A254401138AD5EE4"));
    public static readonly Guid IConnectionPoint = InMemory(new("70A4156F6E6E4026989148BFAA60D8D1"));
    public static readonly Guid IComponentHandler = InMemory(new("93A0BEA30BD045DB8E890B0CC1E46AC6"));
    public static readonly Guid IComponentHandler2 = InMemory(new("F040B4B3A36045ECABCDC045B4D5A2CC"));
    public static readonly Guid IPlugFrame = InMemory(new("367FAF01AFA946938D4DA2A0ED0882A3"));
    public static readonly Guid IEventList = InMemory(new("3A2C4214346349FEB2C4F397B9695A44"));
    public static readonly Guid IParameterChanges = InMemory(new("A47796630BB64A56B44384A8466FEB9D"));
    public static readonly Guid IParamValueQueue = InMemory(new("01263A18ED074F6F98C9D3564686F9BA"));

    public static Guid InMemory(Guid id) => InMemory(id, isCom: OperatingSystem.IsWindows());

    /// <summary>An id's bytes lie as it is written, except under COM, whose order is <see cref="Guid"/>'s own.</summary>
    public static Guid InMemory(Guid id, bool isCom) => isCom ? id : new Guid(id.ToByteArray(bigEndian: true));
}

public enum MediaType
{
    Audio,
    Event,
}

public enum BusDirection
{
    Input,
    Output,
}

[Flags]
public enum ParameterFlags
{
    CanAutomate = 1,
    IsReadOnly = 1 << 1,
    IsList = 1 << 3,
    IsHidden = 1 << 4,
    IsProgramChange = 1 << 15,
    IsBypass = 1 << 16,
}

[Flags]
public enum RestartFlags
{
    ReloadComponent = 1,
    IoChanged = 1 << 1,
    LatencyChanged = 1 << 3,
    MidiAssignmentChanged = 1 << 5,
}

/// <summary>The numbers that VST3 gives to MIDI messages beyond the 128 controllers.</summary>
public static class ControllerNumber
{
    public const int AfterTouch = 128, PitchBend = 129, ProgramChange = 130;
}

public static class SpeakerArrangement
{
    public const ulong Stereo = 3;
}
