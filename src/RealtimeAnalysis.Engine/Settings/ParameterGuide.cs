using System.Diagnostics.CodeAnalysis;
using static RealtimeAnalysis.Engine.ParameterId;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>Where hosts and the window list a parameter. VST3 units have these ids.</summary>
[Experimental("RTA001")]
public enum ParameterGroup
{
    /// <summary>What a host shows first.</summary>
    Main,

    /// <summary>Where notes sound. A preset holds these.</summary>
    Tuning,

    /// <summary>How the keyboard is read and the synthesizer is told.</summary>
    Midi,

    /// <summary>What is measured.</summary>
    Analysis,

    /// <summary>The built-in voice.</summary>
    Sound,

    /// <summary>The network.</summary>
    Osc,
}

/// <summary>What a user is told of each parameter. Any thread.</summary>
[Experimental("RTA001")]
public static class ParameterGuide
{
    /// <summary>The group that a parameter is listed in.</summary>
    public static ParameterGroup GroupOf(ParameterId id) => id switch
    {
        Bypass or Panic or OpenWindow => ParameterGroup.Main,
        Mode or (>= PrimeLimit and <= Glide) => ParameterGroup.Tuning,
        Output or (>= MpeBendRange and <= Drums) => ParameterGroup.Midi,
        >= Voice and <= StripDelay => ParameterGroup.Sound,
        >= OscOutput and <= OscControlPort => ParameterGroup.Osc,
        _ => ParameterGroup.Analysis,
    };

    /// <summary>A group's heading.</summary>
    public static string NameOf(ParameterGroup group) => group switch
    {
        ParameterGroup.Tuning => "Tuning",
        ParameterGroup.Midi => "MIDI",
        ParameterGroup.Analysis => "Analysis",
        ParameterGroup.Sound => "Built-in voice",
        ParameterGroup.Osc => "OSC",
        _ => "Main",
    };

    /// <summary>What a parameter's control says on hover.</summary>
    public static string HelpOf(ParameterId id) => id switch
    {
        Bypass => "Passes notes and audio untouched",
        Mode => "Adaptive: pure chords, and held notes may glide. Steady: no note moves. Scale: fixed pitches",
        Output => "How your synthesizer is told the pitches. It must understand this way, or chords stay tempered",
        PrimeLimit => "The largest prime in a ratio: 3 for pure fifths, 5 for pure thirds, 7 for barbershop sevenths",
        ConcertPitch => "The pitch of A",
        Depth => "From 0, equal temperament, to 100, just intonation",
        Tonic => "The note that the scale is built on. Auto follows the key",
        Scale => "The pitches of Scale mode and of the strip",
        FollowAudio => "Tunes to the pitch and the key of the audio input",
        Glide => "How long a held note takes to move by a comma or more",
        MpeBendRange => "The bend range of the MPE output. It must match the synthesizer's, if that is fixed",
        MultichannelBendRange => "The bend range of the Multichannel output. It must match the synthesizer's",
        MpeInput => "Reads the input as MPE even if the controller does not announce it",
        Drums => "Keeps channel 10 for drums, which leaves eight MPE channels for notes",
        Panic => "Ends every note and lifts the pedals",
        OpenWindow => "Opens the separate window on this instance",
        Window => "Samples that are analysed at once. More resolve slower beats, and react later",
        Memory => "The time in which the Tonnetz heights fade to 37%",
        HeightSource => "What raises the Tonnetz heights",
        Voice => "Plays the notes with the built-in voice",
        VoiceLevel => "How loud the built-in voice and the strip are",
        StripDelay => "How much of the strip's sound is echoed",
        OscOutput => "Sends the readings as OSC",
        OscPort => "The port that OSC is sent to: 57120 for SuperCollider, 4560 for Sonic Pi",
        OscRate => "OSC updates a second",
        OscForm => "Plain addresses, or the form that Tidal reads",
        OscControl => "Lets OSC from this machine set parameters",
        OscControlPort => "The port on which OSC control is heard",
        Roughness => "The latest roughness of the sound",
        Partials => "Resolved leaves noise out and tells slow beats apart. Plain takes each peak of one spectrum",
        ReportRoughness => "Sends Roughness to the DAW. Switch it off if the project keeps counting as modified",
        _ => "",
    };
}
