using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Link.Protocol;

/// <summary>The engine's side of its link to one window. It is used again for the next.</summary>
internal sealed class LinkSession(AudioEngine engine, AgreedHosts hosts) : IDisposable
{
    private const int MostPacketsInPoll = 512;

    private readonly PacketStream stream = new();
    private readonly HeldNotes held = new(engine);
    private int lostFrames, reportedLostFrames;
    private bool wasOpen;
    private ulong gestures;
    private HostFeed feed;

    public HostChannel? Host { get; init; }

    public bool IsOpen => stream.IsOpen;

    /// <summary>Whether the window's copy of the settings is out of date.</summary>
    public bool NeedsSettings { get; set; }

    public void Open(ILinkConnection connection)
    {
        stream.Open(connection);
        (lostFrames, reportedLostFrames, NeedsSettings, wasOpen, feed) = (0, 0, true, true, default);
    }

    public void SendSettings(ReadOnlySpan<byte> packets) => NeedsSettings &= stream.IsBehind || !stream.TrySend(packets);

    /// <summary>A window that is behind loses the frame.</summary>
    public void SendFrame(ReadOnlySpan<byte> packets) => lostFrames += stream.IsBehind || !stream.TrySend(packets) ? 1 : 0;

    public void Poll(OscWriter scratch)
    {
        stream.Push();
        for (int count = 0; count < MostPacketsInPoll && stream.TryReceive(out ReadOnlySpan<byte> packet); count++)
        {
            Take(packet);
        }

        if (lostFrames != reportedLostFrames && !stream.IsBehind)
        {
            scratch.Clear();
            reportedLostFrames = stream.TrySend(scratch.Begin(LinkMessages.Lost, "i"u8).Int(lostFrames).Written) ? lostFrames : reportedLostFrames;
        }

        if (Host is not null && IsOpen)
        {
            feed.Send(Host, stream, scratch);
        }

        if (wasOpen && !IsOpen)
        {
            wasOpen = false;
            held.ReleaseAll();
            while (gestures != 0)
            {
                SetGesture((ParameterId)ulong.TrailingZeroCount(gestures), isHeld: false);
            }
        }

        held.SendOwedReleases();
    }

    public void Take(ReadOnlySpan<byte> packet)
    {
        Span<float> numbers = stackalloc float[3];
        if (!OscMessage.TryOpen(packet, out OscMessage message))
        {
            return;
        }

        if (message.Is(LinkMessages.Midi))
        {
            if (message.TryBlob(out ReadOnlySpan<byte> midi) && EngineEvent.TryFromMidi(midi, 0, out EngineEvent played))
            {
                held.Play(played);
            }
        }
        else if (message.Is(LinkMessages.Touch))
        {
            if (message.Numbers(numbers) == 3)
            {
                held.Play(EngineEvent.Touch((int)numbers[0], numbers[1], numbers[2]));
            }
        }
        else if (message.Is(LinkMessages.Gesture))
        {
            if (message.Numbers(numbers) == 2 && Parameters.Find((long)numbers[0]) is { } parameter)
            {
                SetGesture(parameter.Id, numbers[1] != 0);
            }
        }
        else if (message.Is(LinkMessages.HostRequest))
        {
            if (message.TryBlob(out ReadOnlySpan<byte> request))
            {
                Host?.AddRequest(request);
            }
        }
        else if (message.Is(LinkMessages.TakeOverMtsEsp))
        {
            engine.UpdateMtsEsp(takesOver: true);
        }
        else
        {
            TakeSetting(message);
        }
    }

    public void Dispose()
    {
        held.ReleaseAll();
        held.SendOwedReleases();
        stream.Dispose();
    }

    private void SetGesture(ParameterId id, bool isHeld)
    {
        gestures = isHeld ? gestures | (1UL << (int)id) : gestures & ~(1UL << (int)id);
        engine.Settings.SetGesture(id, isHeld);
    }

    private void TakeSetting(OscMessage message)
    {
        UserTables sent = default;
        EngineSettings settings = engine.Settings;
        if (!LinkMessages.TryReadTable(message, ref sent))
        {
            OscControl.Apply(message, settings, isTrusted: true);
            return;
        }

        if (message.Is(LinkMessages.CustomSet))
        {
            settings.SetCustomSet(sent.CustomSet);
        }
        else if (message.Is(LinkMessages.Scala))
        {
            settings.SetScala(sent.ScalaName, sent.ScalaHertz);
        }
        else
        {
            hosts.Agree(sent.OscHost.ToString(), forGood: true);
            settings.SetOscHost(sent.OscHost);
        }

        // A table is no parameter, but a DAW saves a project only if it hears of some edit.
        settings.MarkEdited(message.Is(LinkMessages.OscHost) ? ParameterId.OscPort : ParameterId.Scale);
    }
}
