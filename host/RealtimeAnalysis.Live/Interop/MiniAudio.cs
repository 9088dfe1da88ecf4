using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Live.Interop;

/// <summary>
/// miniaudio as the SoundFlow package builds it. The host calls it directly, because it needs one duplex
/// callback that takes no lock. The <c>sf_</c> functions allocate miniaudio's structures, whose sizes vary by system.
/// </summary>
internal static unsafe partial class MiniAudio
{
    public const int Success = 0;
    public const int Playback = 1;
    public const int Capture = 2;
    public const int Duplex = 3;
    public const int Float32 = 5;
    public const int Shared = 0;
    public const int Exclusive = 1;

    /// <summary>Has Windows schedule the audio thread ahead of other programs.</summary>
    public const int ProAudio = 2;

    public const int NameBytes = 256;

    private const string Library = "miniaudio";

    public enum Backend
    {
        Wasapi = 0,
        CoreAudio = 3,
        PulseAudio = 7,
        Alsa = 8,
    }

    [LibraryImport(Library)]
    public static partial nint sf_allocate_context();

    [LibraryImport(Library)]
    public static partial nint sf_allocate_device();

    [LibraryImport(Library)]
    public static partial nint sf_allocate_device_config(int type, uint sampleRate, delegate* unmanaged<nint, float*, float*, uint, void> callback, DeviceConfig* config);

    [LibraryImport(Library)]
    public static partial void sf_free(nint memory);

    [LibraryImport(Library)]
    public static partial int sf_get_devices(nint context, DeviceInfo** playback, DeviceInfo** capture, uint* playbackCount, uint* captureCount);

    [LibraryImport(Library)]
    public static partial void sf_free_device_infos(DeviceInfo* devices, uint count);

    [LibraryImport(Library)]
    public static partial Backend sf_context_get_backend(nint context);

    [LibraryImport(Library)]
    public static partial int ma_context_init(Backend* backends, uint count, nint config, nint context);

    [LibraryImport(Library)]
    public static partial int ma_context_uninit(nint context);

    [LibraryImport(Library)]
    public static partial int ma_device_init(nint context, nint config, nint device);

    [LibraryImport(Library)]
    public static partial int ma_device_start(nint device);

    [LibraryImport(Library)]
    public static partial int ma_device_stop(nint device);

    [LibraryImport(Library)]
    public static partial uint ma_device_is_started(nint device);

    [LibraryImport(Library)]
    public static partial void ma_device_uninit(nint device);

    [StructLayout(LayoutKind.Sequential)]
    public struct DeviceInfo
    {
        /// <summary>Points into the context, until it lists its devices again.</summary>
        public nint Id;
        public fixed byte Name[NameBytes];
        public byte IsDefault;
        public uint FormatCount;
        public nint Formats;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct StreamConfig
    {
        public int Format;
        public uint Channels;
        public nint DeviceId;
        public int ShareMode;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct WasapiConfig
    {
        public int Usage;
        public fixed byte Switches[4];
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct DeviceConfig
    {
        public uint PeriodFrames;
        public uint PeriodMilliseconds;
        public uint Periods;
        public fixed byte Switches[4];
        public StreamConfig* Playback;
        public StreamConfig* Capture;
        public WasapiConfig* Wasapi;
        public nint CoreAudio;
        public nint Alsa;
        public nint Pulse;
        public nint OpenSl;
        public nint AAudio;
    }
}
