using System.Text;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>
/// A file reaches more than sixteen channels by sending its tracks to ports. It numbers them or, failing that, names
/// their devices. A track is on port 0 until it says otherwise.
/// </summary>
internal sealed class MidiPorts
{
    private const byte NumberType = 0x21, NameType = 0x09;

    private readonly Dictionary<string, int> portsByName = [];
    private readonly List<ReadOnlyMemory<byte>> names = [];
    private readonly bool isNumbered;

    public MidiPorts(IEnumerable<MidiFileEvent> events)
    {
        foreach (MidiFileEvent each in events)
        {
            isNumbered |= each is { IsMeta: true, Data1: NumberType, Payload.Length: 1 };
            if (each is { IsMeta: true, Data1: NameType } && portsByName.TryAdd(NameIn(each), names.Count))
            {
                names.Add(each.Payload);
            }
        }
    }

    /// <summary>Whether any track names its port.</summary>
    public bool AreNamed => isNumbered || names.Count > 0;

    /// <summary>The port to which an event turns its track, if it does.</summary>
    public int? ChosenBy(in MidiFileEvent each) => each switch
    {
        { IsMeta: true, Data1: NumberType, Payload.Span: [var number] } => number,
        { IsMeta: true, Data1: NameType } when !isNumbered => portsByName[NameIn(each)],
        _ => null,
    };

    /// <summary>The event that turns a track to a port, in this file's own way.</summary>
    public MidiFileEvent Choose(int port, long tick) => isNumbered
        ? MidiFileEvent.Meta(tick, NumberType, new[] { (byte)port })
        : MidiFileEvent.Meta(tick, NameType, names[port]);

    private static string NameIn(in MidiFileEvent each) => Encoding.Latin1.GetString(each.Payload.Span);
}
