namespace RealtimeAnalysis.Engine;

/// <summary>The engine's parameters. The numbers are the plugin's parameter ids. A switch is 0 or 1, and a choice is its index.</summary>
/// <remarks>Those of the window, its strip and OSC act only in the plugins and in <c>rta live</c>. Elsewhere they are just kept.</remarks>
public enum ParameterId
{
    /// <summary>Passes notes and audio untouched.</summary>
    Bypass = 0,

    /// <summary>A <see cref="TuningMode"/>.</summary>
    Mode = 1,

    /// <summary>A <see cref="TuningOutput"/>.</summary>
    Output = 2,

    /// <summary>A choice of 3, 5, 7, 11 or 13.</summary>
    PrimeLimit = 3,

    /// <summary>The pitch of A, in hertz.</summary>
    ConcertPitch = 4,

    /// <summary>From 0, tempered, to 100, just.</summary>
    Depth = 5,

    /// <summary>0 follows the key; 1 to 12 are C to B.</summary>
    Tonic = 6,

    /// <summary>A choice of twelve-note, major, minor, pentatonic, Ryukyu, yo, in, the user's own set, or Scala.</summary>
    Scale = 7,

    /// <summary>Lets the audio input steer the tuning.</summary>
    FollowAudio = 8,

    /// <summary>The milliseconds in which a held note moves by a comma or more. A smaller move takes its share of them.</summary>
    Glide = 9,

    /// <summary>Semitones.</summary>
    MpeBendRange = 10,

    /// <summary>Semitones.</summary>
    MultichannelBendRange = 11,

    /// <summary>Reads the input as MPE even if the controller does not announce it.</summary>
    MpeInput = 12,

    /// <summary>Keeps channel 10 for drums under MPE output too, which leaves eight channels for notes.</summary>
    Drums = 13,

    /// <summary>Ends every note, and returns to 0.</summary>
    Panic = 14,

    /// <summary>Opens the window on this engine, and returns to 0.</summary>
    OpenWindow = 15,

    /// <summary>A choice of analysis windows from 1,024 to 32,768 samples.</summary>
    Window = 16,

    /// <summary>The seconds in which the Tonnetz heights fade to 37%.</summary>
    Memory = 17,

    /// <summary>A choice of audio and notes, audio, or notes.</summary>
    HeightSource = 18,

    /// <summary>Plays the notes with the built-in voice.</summary>
    Voice = 19,

    /// <summary>Decibels.</summary>
    VoiceLevel = 20,

    /// <summary>The strip's echo, from 0 to 100.</summary>
    StripDelay = 21,

    /// <summary>Sends OSC.</summary>
    OscOutput = 22,

    /// <summary>The UDP port that OSC goes to.</summary>
    OscPort = 23,

    /// <summary>OSC updates a second.</summary>
    OscRate = 24,

    /// <summary>A choice of plain or Tidal.</summary>
    OscForm = 25,

    /// <summary>Lets OSC from this machine set parameters.</summary>
    OscControl = 26,

    /// <summary>The UDP port on which OSC control listens.</summary>
    OscControlPort = 27,

    /// <summary>The measured roughness, which cannot be set.</summary>
    Roughness = 28,

    /// <summary>A <see cref="PartialMethod"/>.</summary>
    Partials = 29,

    /// <summary>Whether a plugin sends <see cref="Roughness"/> to its host. It stays readable either way.</summary>
    ReportRoughness = 30,
}

/// <summary>How the partials of a sound are found, from which its roughness and the Tonnetz heights follow.</summary>
public enum PartialMethod
{
    /// <summary>Noise is left out, partials that beat slowly are told apart, and overtones raise no height.</summary>
    Resolved = 0,

    /// <summary>Each peak of one spectrum is a partial, as in the paper, and the chroma raises the heights.</summary>
    Plain = 1,
}

/// <summary>How notes find their pitches.</summary>
public enum TuningMode
{
    /// <summary>Each chord is pure, and a held note glides if it must.</summary>
    Adaptive = 0,

    /// <summary>As pure as can be with no note moving once struck.</summary>
    Steady = 1,

    /// <summary>A fixed set of pitches on a tonic.</summary>
    Scale = 2,
}

/// <summary>How a synthesizer is told the pitches.</summary>
public enum TuningOutput
{
    /// <summary>A channel and a bend for each note, in an MPE lower zone.</summary>
    Mpe = 0,

    /// <summary>The same for synthesizers that know nothing of MPE.</summary>
    Multichannel = 1,

    /// <summary>MIDI Tuning Standard SysEx.</summary>
    Mts = 2,

    /// <summary>VST3 or CLAP note expression.</summary>
    NoteExpression = 3,

    /// <summary>ODDSound's shared tuning table, if its library is installed.</summary>
    MtsEsp = 4,
}
