using System.Diagnostics;
using System.Runtime.InteropServices;
using static RealtimeAnalysis.Live.Interop.MiniAudio;

namespace RealtimeAnalysis.Live.Audio;

/// <summary>The system's sound devices through miniaudio, which converts their format and rate. One may run in a process.</summary>
internal sealed unsafe class DeviceDriver : IAudioDriver
{
    private const int Channels = 2;

    // Some services say nothing when a device is unplugged: the callbacks just stop.
    private static readonly TimeSpan SilenceBeforeLost = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(3);

    // SoundFlow's build offers no way to hand the callback an argument.
    private static volatile DeviceDriver? running;

    private readonly SystemAudio system;
    private readonly nint device;
    private readonly float[][] planes = [.. Enumerable.Range(0, 2 * Channels).Select(_ => new float[BlockProcessor.MaxBlockFrames])];
    private readonly CallbackGate gate = new();
    private BlockProcessor? processor;
    private long lastCallback;

    private DeviceDriver(
        SystemAudio system, nint device, LiveOptions options, SoundDevice? input, SoundDevice? output, bool isExclusive)
    {
        (this.system, this.device) = (system, device);
        (SampleRateHertz, InputName) = (options.SampleRateHertz, input?.Name);
        string sharing =
            isExclusive ? ", exclusive" : options.IsExclusive ? ", shared, since exclusive use was refused" : "";
        Description = $"{system.ServiceName} at {SampleRateHertz} Hz, {options.BlockFrames} frames a block{sharing}; "
            + $"in: {input?.Name ?? "none"}; out: {output?.Name ?? "none"}";
    }

    public int SampleRateHertz { get; }

    public string Description { get; }

    public string? InputName { get; }

    /// <summary>Opens the chosen devices. A missing microphone is no obstacle, unless it was asked for by name.</summary>
    /// <param name="isListed">Whether the devices are there, so that a failure was their refusal.</param>
    public static DeviceDriver? TryOpen(LiveOptions options, out bool isListed)
    {
        isListed = false;
        if (SystemAudio.TryOpen() is not { } system)
        {
            return null;
        }

        // An output's monitor, taken unasked, would bring the voice back in as input.
        var input = Pick(options.AudioIn, options.AudioIn.IsUsual ? [.. system.Inputs.Where(device => !device.Name.StartsWith("Monitor of ", StringComparison.Ordinal))] : system.Inputs);
        var output = Pick(options.AudioOut, system.Outputs);
        bool found = (input is not null || !options.AudioIn.IsNamed) && (output is not null || !options.AudioOut.IsNamed);
        isListed = found && (input ?? output) is not null;
        var driver = found ? TryOpen(system, options, input, output) : null;
        if (found && driver is null && input is not null && options.AudioIn.IsUsual)
        {
            driver = TryOpen(system, options, null, output);
        }

        if (driver is null)
        {
            system.Dispose();
        }

        return driver;
    }

    public bool Start(BlockProcessor processor)
    {
        this.processor = processor;
        lastCallback = Stopwatch.GetTimestamp();
        running = this;
        return ma_device_start(device) == Success;
    }

    public bool Poll() => ma_device_is_started(device) != 0 && Stopwatch.GetElapsedTime(Volatile.Read(ref lastCallback)) < SilenceBeforeLost;

    public void Dispose()
    {
        gate.Close();
        running = null;

        // Closing waits for the sound service, which may be the thing that hangs. Then the device is left behind.
        var closer = new Thread(Close) { Name = "rta closer", IsBackground = true };
        closer.Start();
        closer.Join(ClosingPatience);
    }

    private static SoundDevice? Pick(PortChoice choice, IReadOnlyList<SoundDevice> devices)
    {
        if (choice.IsUsual)
        {
            return devices.OrderByDescending(device => device.IsDefault).FirstOrDefault();
        }

        return choice.Among([.. devices.Select(device => device.Name)]) is [var name, ..] ? devices.First(device => device.Name == name) : null;
    }

    private static DeviceDriver? TryOpen(
        SystemAudio system, LiveOptions options, SoundDevice? input, SoundDevice? output) =>
        (options.IsExclusive ? TryOpen(system, options, input, output, isExclusive: true) : null)
        ?? TryOpen(system, options, input, output, isExclusive: false);

    private static DeviceDriver? TryOpen(
        SystemAudio system, LiveOptions options, SoundDevice? input, SoundDevice? output, bool isExclusive)
    {
        if (input is null && output is null)
        {
            return null;
        }

        StreamConfig playback = Stream(output, options.AudioOut), capture = Stream(input, options.AudioIn);
        playback.ShareMode = capture.ShareMode = isExclusive ? Exclusive : Shared;
        WasapiConfig wasapi = new() { Usage = ProAudio };
        DeviceConfig settings = new()
        {
            PeriodFrames = (uint)options.BlockFrames,
            Playback = &playback,
            Capture = &capture,
            Wasapi = &wasapi,
        };
        nint config = sf_allocate_device_config(input is null ? Playback : output is null ? Capture : Duplex, (uint)options.SampleRateHertz, &OnData, &settings);
        nint device = sf_allocate_device();
        int result = ma_device_init(system.Context, config, device);
        sf_free(config);
        if (result == Success)
        {
            return new DeviceDriver(system, device, options, input, output, isExclusive);
        }

        sf_free(device);
        return null;
    }

    // With no id, the stream follows the system's default device as the user changes it.
    private static StreamConfig Stream(SoundDevice? device, PortChoice choice) =>
        new() { Format = Float32, Channels = Channels, DeviceId = device is null || (choice.IsUsual && device.IsDefault) ? 0 : device.Id };

    [UnmanagedCallersOnly]
    private static void OnData(nint device, float* output, float* input, uint frames)
    {
        if (running is not { } driver || driver.device != device || !driver.gate.TryEnter())
        {
            // miniaudio has cleared the output.
            return;
        }

        for (int done = 0; done < frames; done += BlockProcessor.MaxBlockFrames)
        {
            int count = Math.Min((int)frames - done, BlockProcessor.MaxBlockFrames);
            driver.Process(output == null ? null : output + (done * Channels), input == null ? null : input + (done * Channels), count);
        }

        driver.gate.Leave();
    }

    private void Close()
    {
        // Only stopping wakes a device thread whose server has died.
        _ = ma_device_stop(device);
        ma_device_uninit(device);
        sf_free(device);
        system.Dispose();
    }

    private void Process(float* output, float* input, int frames)
    {
        Span<float> inLeft = planes[0].AsSpan(0, frames), inRight = planes[1].AsSpan(0, frames);
        Span<float> outLeft = planes[2].AsSpan(0, frames), outRight = planes[3].AsSpan(0, frames);
        for (int frame = 0; input != null && frame < frames; frame++)
        {
            inLeft[frame] = input[Channels * frame];
            inRight[frame] = input[(Channels * frame) + 1];
        }

        processor!.Process(inLeft, inRight, outLeft, outRight);
        for (int frame = 0; output != null && frame < frames; frame++)
        {
            output[Channels * frame] = outLeft[frame];
            output[(Channels * frame) + 1] = outRight[frame];
        }

        Volatile.Write(ref lastCallback, Stopwatch.GetTimestamp());
    }
}
