using System.Runtime.InteropServices;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Link.Protocol;

/// <summary>Rebuilds frames and settings from what an engine sends. It belongs to its client's thread.</summary>
[Experimental("RTA001")]
public sealed class LinkReader
{
    private readonly float[] values = [.. Parameters.All.ToArray().Select(parameter => parameter.Default)];
    private UserTables tables = UserTables.Initial;
    private EngineStatus status;
    private Frame draft, frame;
    private byte[] hostDraft = [];
    private int lostOnLink, hostDraftBytes;

    /// <summary>The latest whole frame.</summary>
    public ref readonly Frame Frame => ref frame;

    /// <summary>The engine's tables.</summary>
    public ref readonly UserTables Tables => ref tables;

    /// <summary>The engine's label and notices.</summary>
    public ref readonly EngineStatus Status => ref status;

    /// <summary>Rises each time the settings and status have come whole; 0 until they first have.</summary>
    public int SettingsVersion { get; private set; }

    /// <summary>What the engine's host last published, as a new array each time; null in a DAW.</summary>
    public byte[]? HostDocument { get; private set; }

    /// <summary>The host's meters.</summary>
    public HostMeters HostMeters { get; private set; }

    /// <summary>A parameter's value.</summary>
    public float this[ParameterId id] => values[(int)id];

    /// <summary>Returns whether the packet completed <see cref="Frame"/>.</summary>
    internal bool Take(ReadOnlySpan<byte> packet)
    {
        if (!OscMessage.TryOpen(packet, out OscMessage message) || TakeMeasure(message) || LinkMessages.TryReadTable(message, ref tables))
        {
            return false;
        }

        if (message.Is(LinkMessages.FrameEnd))
        {
            (draft.Seconds, draft.Timestamp, draft.Load) = (message.Number(), (long)message.Number(), (float)message.Number());
            (draft.LostFrames, draft.LatticeTonic) = ((int)message.Number() + lostOnLink, (int)Math.Clamp(message.Number(), 0, 11));
            (frame, draft) = (draft, default);
            return true;
        }

        if (message.Is(LinkMessages.Lost))
        {
            lostOnLink = (int)message.Number();
        }
        else if (message.Is(LinkMessages.Status) && message.TryText(out ReadOnlySpan<byte> label))
        {
            (status.Label, status.Role, status.Notices) = (new ShortText(label), (EngineRole)message.Number(), (Notices)message.Number());
            status.Fault = message.TryText(out ReadOnlySpan<byte> fault) ? new ShortText(fault) : default;
            SettingsVersion++;
        }
        else if (message.Is(LinkMessages.HostDocument))
        {
            TakeHostPiece(message);
        }
        else if (message.Is(LinkMessages.HostMeters))
        {
            HostMeters = new HostMeters((float)message.Number(), (int)message.Number(), (int)message.Number());
        }
        else if (OscControl.Named(message.Address) is { } parameter)
        {
            values[(int)parameter.Id] = parameter.Constrain(message.Number());
        }

        return false;
    }

    private void TakeHostPiece(OscMessage message)
    {
        (double length, double place) = (message.Number(), message.Number());
        if (place == 0 && length is > 0 and <= HostChannel.MostDocumentBytes)
        {
            (hostDraft, hostDraftBytes) = (new byte[(int)length], 0);
        }

        if (place == hostDraftBytes && message.TryBlob(out ReadOnlySpan<byte> piece) && !piece.IsEmpty
            && piece.TryCopyTo(hostDraft.AsSpan(hostDraftBytes)))
        {
            hostDraftBytes += piece.Length;
            HostDocument = hostDraftBytes == hostDraft.Length ? hostDraft : HostDocument;
        }
    }

    private bool TakeMeasure(OscMessage message)
    {
        if (message.Address.StartsWith(LinkMessages.ReadingPrefix))
        {
            TakeReading(message);
        }
        else if (message.Is(LinkMessages.Spectrum) && message.TryBlob(out ReadOnlySpan<byte> bands))
        {
            bands.TryCopyTo(draft.Spectrum);
        }
        else if (message.Is(LinkMessages.HeardKeys) && message.TryBlob(out ReadOnlySpan<byte> keys))
        {
            MemoryMarshal.TryRead(keys, out draft.HeardKeys);
        }
        else if (message.Is(LinkMessages.Points))
        {
            for (int at = 0; at < draft.NoteCount && LinkMessages.TryReadPoint(ref message, out LatticePoint point); at++)
            {
                draft.NoteSpace[at] = draft.NoteSpace[at] with { Point = point };
            }
        }
        else
        {
            return false;
        }

        return true;
    }

    private void TakeReading(OscMessage message)
    {
        Span<float> numbers = stackalloc float[Reading.MostNumbers];
        foreach (Reading reading in Readings.All)
        {
            if (Ascii.Equals(message.Address[LinkMessages.ReadingPrefix.Length..], reading.Name))
            {
                reading.Put(ref draft, numbers[..message.Numbers(numbers)]);
            }
        }
    }
}
