using System.Net;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A real engine with its link, whose blocks the test runs, so that a busy machine loses no sound.</summary>
internal sealed class PumpedEngine : IDisposable
{
    private const int BlockFrames = 1024;

    private readonly EventBuffer events = new();
    private readonly float[] input = new float[BlockFrames], output = new float[BlockFrames];
    private readonly EngineWorker worker;
    private Frame latest;
    private bool isDisposed;

    public PumpedEngine(string label, string linkFolder)
    {
        Engine.Prepare(48_000);

        // The user's own list of hosts is left alone, and every name means this machine.
        AgreedHosts hosts = new(Path.Combine(linkFolder, "hosts.txt"));
        worker = new EngineWorker(Engine, label, LinkFolder.Transport(linkFolder), hosts, _ => [IPAddress.Loopback])
        {
            FrameCompleted = (in Frame frame) => latest = frame,
        };
    }

    public AudioEngine Engine { get; } = new(EngineRole.Instrument);

    public string SocketPath => worker.Address;

    /// <summary>All that the built-in voice has played.</summary>
    public List<float> Played { get; } = [];

    /// <summary>Whether blocks have stopped, as when a DAW suspends a plugin.</summary>
    public bool IsSuspended { get; set; }

    public TunedNote[] Notes => latest.Notes.ToArray();

    public int[] Keys => [.. Notes.Select(note => note.Key)];

    public bool IsSilent => Sound.Peak(output) == 0;

    public float this[ParameterId id] => Engine.GetParameter(id);

    /// <summary>Holds these keys in place of the last ones.</summary>
    public void Hold(params int[] keys)
    {
        Array.ForEach([.. Keys.Except(keys)], key => events.AddMidi(0, [0x80, (byte)key, 64]));
        Array.ForEach([.. keys.Except(Keys)], key => events.AddMidi(0, [0x90, (byte)key, 90]));
        Pump();
    }

    public void Pump()
    {
        if (!isDisposed)
        {
            worker.Poll();
            if (!IsSuspended)
            {
                Engine.Process(new AudioBlock(BlockFrames) { InLeft = input, OutLeft = output }, events);
                events.Clear();
                Played.AddRange(output);
                worker.Poll();
            }
        }
    }

    /// <summary>The next half second, after a quarter of a second in which the last change settles.</summary>
    public float[] Listen()
    {
        for (int block = 0; block < 36; block++)
        {
            Pump();
        }

        return [.. Played[^24_000..]];
    }

    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            worker.Dispose();
            Engine.Dispose();
            events.Dispose();
        }
    }
}
