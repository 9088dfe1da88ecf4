using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Osc;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Link;

/// <summary>Rebuilds frames and settings from what an engine sends.</summary>
internal sealed class LinkReader
{
    private readonly float[] values = [.. Parameters.All.ToArray().Select(parameter => parameter.Default)];
    private UserTables tables = UserTables.Initial;
    private EngineStatus status;
    private Frame draft, frame;
    private int lostOnLink;

    public ref readonly Frame Frame => ref frame;

    public ref readonly UserTables Tables => ref tables;

    public ref readonly EngineStatus Status => ref status;

    /// <summary>Rises each time the settings and status have come whole; 0 until they first have.</summary>
    public int SettingsVersion { get; private set; }

    public float this[ParameterId id] => values[(int)id];

    /// <summary>Returns whether the packet completed <see cref="Frame"/>.</summary>
    public bool Take(ReadOnlySpan<byte> packet)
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
        else if (OscControl.Named(message.Address) is { } parameter)
        {
            values[(int)parameter.Id] = parameter.Constrain(message.Number());
        }

        return false;
    }

    private bool TakeMeasure(OscMessage message)
    {
        if (message.Is(Addresses.Chroma) || message.Is(Addresses.Heights))
        {
            message.Numbers(message.Is(Addresses.Chroma) ? (Span<float>)draft.Chroma : draft.Heights);
        }
        else if (message.Is(Addresses.Roughness) || message.Is(Addresses.Reference) || message.Is(Addresses.Affinity))
        {
            (message.Is(Addresses.Roughness) ? ref draft.Roughness : ref message.Is(Addresses.Reference) ? ref draft.ReferenceHertz : ref draft.Affinity) = (float)message.Number();
        }
        else if (message.Address.StartsWith(Addresses.Diagram) && message.Address[^1] - '0' is >= 0 and < TonnetzDiagrams.Degrees and var degree)
        {
            while (message.TryNumber(out double birth) && message.TryNumber(out double death))
            {
                draft.Diagrams.Add(degree, birth, death == FrameMessages.Never ? double.PositiveInfinity : death);
            }
        }
        else if (message.Is(Addresses.Key))
        {
            draft.KeyTonic = (int)Math.Clamp(message.Number(), Frame.NoKey, 11);
            draft.IsMinor = message.TryText(out ReadOnlySpan<byte> mode) && mode.SequenceEqual("minor"u8);
        }
        else if (message.Is(LinkMessages.Spectrum) && message.TryBlob(out ReadOnlySpan<byte> bands))
        {
            bands.TryCopyTo(draft.Spectrum);
        }
        else
        {
            return TakeNotes(message);
        }

        return true;
    }

    private bool TakeNotes(OscMessage message)
    {
        Span<float> note = stackalloc float[3];
        while (message.Is(Addresses.Notes) && draft.NoteCount < Frame.MostNotes && message.Numbers(note) == 3)
        {
            draft.NoteSpace[draft.NoteCount++] = new TunedNote((int)Math.Clamp(note[0], 0, 127), note[1], default);
        }

        for (int at = 0; message.Is(LinkMessages.Points) && at < draft.NoteCount && LinkMessages.TryReadPoint(ref message, out LatticePoint point); at++)
        {
            draft.NoteSpace[at].Point = point;
        }

        return message.Is(Addresses.Notes) || message.Is(LinkMessages.Points);
    }
}
