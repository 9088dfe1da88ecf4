using RealtimeAnalysis.Live.Interop;

namespace RealtimeAnalysis.Live.Audio;

/// <summary>One of the host's own JACK ports. Users' patchbays store these names.</summary>
internal sealed record JackPort(int Index, string Name, bool IsInput, bool IsMidi)
{
    public static readonly JackPort InLeft = new(0, "in_left", IsInput: true, IsMidi: false);
    public static readonly JackPort InRight = new(1, "in_right", IsInput: true, IsMidi: false);
    public static readonly JackPort OutLeft = new(2, "out_left", IsInput: false, IsMidi: false);
    public static readonly JackPort OutRight = new(3, "out_right", IsInput: false, IsMidi: false);
    public static readonly JackPort MidiIn = new(4, "midi_in", IsInput: true, IsMidi: true);
    public static readonly JackPort MidiOut = new(5, "midi_out", IsInput: false, IsMidi: true);

    public static IReadOnlyList<JackPort> All { get; } = [InLeft, InRight, OutLeft, OutRight, MidiIn, MidiOut];

    public string Type => IsMidi ? Jack.MidiType : Jack.AudioType;

    public PortChoice ChoiceIn(LiveOptions options) =>
        IsMidi ? (IsInput ? options.MidiIn : options.MidiOut) : (IsInput ? options.AudioIn : options.AudioOut);
}
