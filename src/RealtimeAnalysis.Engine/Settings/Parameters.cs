using System.Diagnostics.CodeAnalysis;
using static RealtimeAnalysis.Engine.ParameterId;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>The values of <see cref="ParameterId.Scale"/>.</summary>
[Experimental("RTA001")]
public enum ScaleChoice
{
    /// <summary>A just interval for each semitone.</summary>
    TwelveNotes,

    /// <summary>Seven notes.</summary>
    Major,

    /// <summary>Seven notes.</summary>
    Minor,

    /// <summary>Five notes in pure fifths.</summary>
    Pentatonic,

    /// <summary>The five notes of Okinawa.</summary>
    Ryukyu,

    /// <summary>Five notes without semitones.</summary>
    Yo,

    /// <summary>Five notes with two semitones.</summary>
    In,

    /// <summary><see cref="UserTables.CustomSet"/>.</summary>
    Custom,

    /// <summary><see cref="UserTables.ScalaHertz"/>.</summary>
    Scala,
}

internal enum HeightChoice
{
    AudioAndNotes,
    Audio,
    Notes,
}

/// <summary>The parameter table, in order of id. DAWs store automation as a share of each range, so ranges and choices must stay.</summary>
/// <remarks>Any thread, once an engine has been made.</remarks>
[Experimental("RTA001")]
public static class Parameters
{
    /// <summary>Ids run from 0 to one less than this.</summary>
    public const int Count = (int)ReportRoughness + 1;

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
        Choice(Partials, "partials", "Partials", 0, "Resolved", "Plain"),
        Switch(ReportRoughness, "report-roughness", "Report roughness", ParameterUse.Setup) with { Default = 1 },
    ];

    /// <summary>In order of id.</summary>
    public static ReadOnlySpan<Parameter> All => Table;

    /// <summary>The row of an id that is known.</summary>
    public static Parameter Of(ParameterId id) => Table[(int)id];

    /// <summary>The row of an id that came from outside, if there is one.</summary>
    public static Parameter? Find(long id) => id is >= 0 and < Count ? Table[id] : null;

    /// <summary>The default, which for the voice depends on the role.</summary>
    public static float DefaultOf(ParameterId id, EngineRole role) => id == Voice && role == EngineRole.Instrument ? 1 : Of(id).Default;

    /// <summary>What the engine redoes when a parameter changes. A new one redoes everything until it is listed.</summary>
    internal static Affected AffectedBy(ParameterId id) => id switch
    {
        Bypass or Output or MpeBendRange or MultichannelBendRange or MpeInput or Drums => Affected.Routing,
        Mode or PrimeLimit or ConcertPitch or Depth or Tonic or Scale or FollowAudio or Glide => Affected.Pitches,
        Window or Partials or Memory or HeightSource => Affected.Analysis,
        VoiceLevel or StripDelay => Affected.Sound,

        // The voice learns of the notes that are held already when their pitches are announced.
        Voice => Affected.Sound | Affected.Pitches,

        // A button acts by its press, and the rest are the worker's.
        Panic or OpenWindow or ReportRoughness or (>= OscOutput and <= Roughness) => Affected.Nothing,
        _ => Affected.Everything,
    };

    private static Parameter Choice(ParameterId id, string key, string name, int chosen, params string[] choices) =>
        new(id, key, name, 0, choices.Length - 1, chosen) { Choices = choices };

    private static Parameter Switch(ParameterId id, string key, string name, ParameterUse use = ParameterUse.Automatable) =>
        Choice(id, key, name, 0, "Off", "On") with { Use = use };
}
