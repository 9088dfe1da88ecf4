using static RealtimeAnalysis.Engine.ParameterId;

namespace RealtimeAnalysis.Engine.Settings;

internal enum ScaleChoice
{
    TwelveNotes,
    Major,
    Minor,
    Pentatonic,
    Ryukyu,
    Yo,
    In,
    Custom,
    Scala,
}

internal enum HeightChoice
{
    AudioAndNotes,
    Audio,
    Notes,
}

/// <summary>The parameter table, in order of id. DAWs store automation as a share of each range, so ranges and choices must stay.</summary>
internal static class Parameters
{
    public const int Count = (int)Roughness + 1;

    private static readonly Parameter[] Table =
    [
        Switch(Bypass, "bypass", "Bypass"),
        Choice(Mode, "mode", "Mode", 0, "Adaptive", "Steady", "Scale"),
        Choice(Output, "output", "Output", 0, "MPE", "Multichannel", "MTS SysEx", "Note expression", "MTS-ESP"),
        Choice(PrimeLimit, "prime-limit", "Prime limit", 1, "3", "5", "7", "11", "13"),
        new(ConcertPitch, "concert-pitch", "Concert pitch", 380, 500, 440) { Unit = "Hz", Decimals = 1 },
        new(Depth, "depth", "Depth", 0, 100, 100) { Unit = "%", Decimals = 1 },
        Choice(Tonic, "tonic", "Tonic", 0, "Auto", "C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"),
        Choice(Scale, "scale", "Scale", 0, "Twelve notes", "Major", "Minor", "Pentatonic", "Ryukyu", "Yo", "In", "Custom", "Scala"),
        Switch(FollowAudio, "follow-audio", "Follow audio"),
        new(Glide, "glide", "Glide", 0, 500, 20) { Unit = "ms", Decimals = 1 },
        new(MpeBendRange, "mpe-bend-range", "MPE bend range", 1, 96, 48) { Unit = "semitones" },
        new(MultichannelBendRange, "multichannel-bend-range", "Multichannel bend range", 1, 24, 2) { Unit = "semitones" },
        Switch(MpeInput, "mpe-input", "MPE input"),
        Switch(Drums, "drums", "Drums beside MPE"),
        Switch(Panic, "panic", "Panic", ParameterUse.Momentary),
        Switch(OpenWindow, "open-window", "Open window", ParameterUse.Momentary),
        Choice(Window, "window", "Analysis window", 2, "1024", "2048", "4096", "8192", "16384", "32768"),
        new(Memory, "memory", "Memory", 0.5f, 120, 8) { Unit = "s", Decimals = 1 },
        Choice(HeightSource, "height-source", "Heights from", 0, "Audio and notes", "Audio", "Notes"),
        Switch(Voice, "voice", "Voice"),
        new(VoiceLevel, "voice-level", "Voice level", -60, 12, 0) { Unit = "dB", Decimals = 1 },
        new(StripDelay, "strip-delay", "Strip delay", 0, 100, 0) { Unit = "%", Decimals = 1 },
        Switch(OscOutput, "osc-output", "OSC output", ParameterUse.Setup),
        new(OscPort, "osc-port", "OSC port", 1, 65535, 57120) { Use = ParameterUse.Setup },
        new(OscRate, "osc-rate", "OSC rate", 1, 60, 20) { Unit = "Hz", Use = ParameterUse.Setup },
        Choice(OscForm, "osc-form", "OSC form", 0, "Plain", "Tidal") with { Use = ParameterUse.Setup },
        Switch(OscControl, "osc-control", "OSC control", ParameterUse.Setup),
        new(OscControlPort, "osc-control-port", "OSC control port", 1, 65535, 57130) { Use = ParameterUse.Setup },
        new(Roughness, "roughness", "Roughness", 0, 20, 0) { Decimals = 3, Use = ParameterUse.ReadOnly },
    ];

    public static ReadOnlySpan<Parameter> All => Table;

    public static Parameter Of(ParameterId id) => Table[(int)id];

    /// <summary>The row of an id that came from outside, if there is one.</summary>
    public static Parameter? Find(long id) => id is >= 0 and < Count ? Table[id] : null;

    public static float DefaultOf(ParameterId id, EngineRole role) => id == Voice && role == EngineRole.Instrument ? 1 : Of(id).Default;

    private static Parameter Choice(ParameterId id, string key, string name, int chosen, params string[] choices) =>
        new(id, key, name, 0, choices.Length - 1, chosen) { Choices = choices };

    private static Parameter Switch(ParameterId id, string key, string name, ParameterUse use = ParameterUse.Automatable) =>
        Choice(id, key, name, 0, "Off", "On") with { Use = use };
}
