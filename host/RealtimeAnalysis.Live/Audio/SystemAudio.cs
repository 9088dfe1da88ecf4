using System.Runtime.InteropServices;
using static RealtimeAnalysis.Live.Interop.MiniAudio;

namespace RealtimeAnalysis.Live.Audio;

/// <summary>A sound device. Its <paramref name="Id"/> lasts as long as the <see cref="SystemAudio"/> that listed it.</summary>
internal sealed record SoundDevice(string Name, bool IsDefault, nint Id);

/// <summary>A connection to the system's sound service, and the devices that it had when it was opened.</summary>
internal sealed unsafe class SystemAudio : IDisposable
{
    // miniaudio's own list ends in a null device, which would pass for a sound card. ALSA without a card
    // has one too, and prints a page of complaints. JACK has its own driver here.
    private static readonly Backend[] Usual = [Backend.Wasapi, Backend.CoreAudio, Backend.PulseAudio, Backend.Alsa];

    private SystemAudio(nint context)
    {
        Context = context;
        DeviceInfo* playback, capture;
        uint playbackCount, captureCount;
        if (sf_get_devices(context, &playback, &capture, &playbackCount, &captureCount) == Success)
        {
            Outputs = Take(playback, playbackCount);
            Inputs = Take(capture, captureCount);
        }
    }

    public nint Context { get; }

    public IReadOnlyList<SoundDevice> Inputs { get; } = [];

    public IReadOnlyList<SoundDevice> Outputs { get; } = [];

    public string ServiceName => sf_context_get_backend(Context) switch
    {
        Backend.Wasapi => "WASAPI",
        Backend.CoreAudio => "Core Audio",
        Backend.PulseAudio => "PulseAudio",
        _ => "ALSA",
    };

    public static SystemAudio? TryOpen() => OpenContext() is not 0 and nint context ? new SystemAudio(context) : null;

    /// <summary>Hashes the names of all devices, to notice a change without allocating. 0 with no service.</summary>
    public static int HashDevices()
    {
        nint context = OpenContext();
        if (context == 0)
        {
            return 0;
        }

        var hash = default(HashCode);
        DeviceInfo* playback, capture;
        uint playbackCount, captureCount;
        if (sf_get_devices(context, &playback, &capture, &playbackCount, &captureCount) == Success)
        {
            HashNames(playback, playbackCount, ref hash);
            HashNames(capture, captureCount, ref hash);
        }

        CloseContext(context);
        return hash.ToHashCode();
    }

    public void Dispose() => CloseContext(Context);

    private static nint OpenContext()
    {
        nint context = sf_allocate_context();
        fixed (Backend* backends = Usual)
        {
            if (ma_context_init(backends, (uint)(Directory.Exists("/dev/snd") ? Usual.Length : Usual.Length - 1), 0, context) == Success)
            {
                return context;
            }
        }

        sf_free(context);
        return 0;
    }

    private static void CloseContext(nint context)
    {
        _ = ma_context_uninit(context);
        sf_free(context);
    }

    private static void HashNames(DeviceInfo* infos, uint count, ref HashCode hash)
    {
        for (int index = 0; index < count; index++)
        {
            hash.AddBytes(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(infos[index].Name));
        }

        hash.Add(count);
        sf_free_device_infos(infos, count);
    }

    private static SoundDevice[] Take(DeviceInfo* infos, uint count)
    {
        var devices = new SoundDevice[count];
        for (int index = 0; index < count; index++)
        {
            devices[index] = new SoundDevice(Marshal.PtrToStringUTF8((nint)infos[index].Name)!, infos[index].IsDefault != 0, infos[index].Id);
        }

        sf_free_device_infos(infos, count);
        return devices;
    }
}
