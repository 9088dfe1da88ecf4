using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Parts;

/// <summary>
/// Enters SysEx that names a part in that part's state, from where it follows the notes. A setting that has a
/// controller too is kept as the controller, so that the later of the two counts.
/// </summary>
internal sealed class PartSysExReader(MidiInput input, InstrumentFeed feed)
{
    private const int Nothing = -1;

    // For each part that was told to listen to another channel than its own, that channel plus one.
    private readonly int[] moved = new int[16];
    private int tiedChannels;

    /// <summary>Whether a part has left its own channel, so that what it is sent says nothing of that channel's notes.</summary>
    public bool HasMoved(int part) => moved[part] != 0;

    /// <summary>Whether a channel's sound rests on something that cannot follow its notes to another channel.</summary>
    /// <param name="isMoved">False for a kit that stays, which lacks only the other parts that listen to it.</param>
    public bool IsTied(int channel, bool isMoved) =>
        (isMoved && (((tiedChannels >> channel) & 1) != 0 || HasMoved(channel))) || moved.AsSpan().Contains(channel + 1);

    public void Clear()
    {
        moved.AsSpan().Clear();
        tiedChannels = 0;
    }

    /// <summary>Reads only which channel the part listens to.</summary>
    public void TakeMove(in PartSysEx message)
    {
        if (message.ValueOf(PartSetting.GsChannel, PartSetting.XgChannel) is >= 0 and int channel)
        {
            moved[message.Part] = channel == message.Part ? 0 : channel + 1;
        }
    }

    public void Take(in PartSysEx message)
    {
        int part = message.Part;
        TakeMove(message);
        for (int at = 0; at < message.Data.Length && !HasMoved(part); at++)
        {
            int number = message.First + at;
            bool isPair = PartSetting.IsPair(number);
            int high = message.Data[at], low = isPair && ++at < message.Data.Length ? message.Data[at] : isPair ? 0 : -1;
            Take(part, new Setting(number, high, low));
        }
    }

    /// <summary>
    /// Notes a message that works only on the channel that it names: an XG insertion effect, GM2's controller
    /// destinations and key-based controls, or a GS dump of all parts. Returns that channel, or -1.
    /// </summary>
    public int TakeTie(ReadOnlySpan<byte> sysEx)
    {
        int channel = sysEx switch
        {
            [0xF0, PartSysEx.Yamaha, _, 0x4C, 2, 1, 0x5B, < 16 and var part, 0xF7] => part,
            [0xF0, PartSysEx.Yamaha, _, 0x4C, 3, _, 0x0C, < 16 and var part, 0xF7] => part,
            [0xF0, 0x7F, _, 9 or 10, >= 1 and <= 3, < 16 and var named, _, ..] => named,
            _ => Nothing,
        };
        bool isDump = sysEx is [0xF0, PartSysEx.Roland, _, 0x42, 0x12, 0x48, > 0, ..];
        tiedChannels |= isDump ? 0xFFFF : channel == Nothing ? 0 : 1 << channel;
        return channel;
    }

    private void Take(int part, Setting setting)
    {
        int value = setting.High, controller = PartSetting.ControllerOf(setting.Number);
        bool isDrums = ((input.DrumChannels >> part) & 1) != 0;
        switch (setting.Number)
        {
            case PartSetting.GsProgram or PartSetting.XgProgram:
                Enter(new EngineEvent(EventKind.Program, part, value, 0));
                break;
            case PartSetting.GsPoly or PartSetting.XgPoly:
                Control(value == 0 ? Controller.MonoOn : Controller.PolyOn, value == 0 ? 1 : 0);
                break;
            case PartSetting.GsChannel or PartSetting.XgChannel or PartSetting.GsRhythm or PartSetting.XgPartMode:
                break;
            case var _ when controller == Controller.Pan && value == 0:
                // A random place for each note, which the controller cannot say.
                input.Take(part, setting);
                break;
            case var _ when controller >= 0:
                input[part].Settings.Remove(setting.Number);
                input[MidiInput.WholeInstrument].Settings.Remove(setting.Number);
                Control(controller, controller == Controller.Portamento && value > 0 ? 127 : value);
                break;
            case var _ when !input.Pitch[part].TakeSetting(setting):
                input.Take(part, setting);
                break;
        }

        void Control(int number, int to) => Enter(new EngineEvent(EventKind.Control, part, number, to));

        void Enter(in EngineEvent message)
        {
            feed.Send(message, null);
            input.Take(message, isDrums);
        }
    }
}
