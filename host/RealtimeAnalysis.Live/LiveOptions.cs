namespace RealtimeAnalysis.Live;

internal enum AudioChoice
{
    /// <summary>JACK if its server runs, and else the system's devices.</summary>
    Auto,
    Jack,
    System,
    Clock,
}

internal enum MidiChoice
{
    /// <summary>JACK's ports when on JACK, and the system's devices unless JACK offers those itself.</summary>
    Auto,
    Jack,
    RtMidi,
    RtMidiOnJack,
    None,
}

/// <summary>Which ports and devices the host uses.</summary>
internal sealed record LiveOptions
{
    /// <summary>The JACK client's name, and the engine's label in the window.</summary>
    public string Name { get; init; } = "rta";

    /// <summary>Our name among the MIDI devices.</summary>
    public string MidiName => $"{Name}-midi";

    public AudioChoice Audio { get; init; }

    public MidiChoice Midi { get; init; }

    public PortChoice AudioIn { get; init; } = PortChoice.Usual;

    public PortChoice AudioOut { get; init; } = PortChoice.Usual;

    public PortChoice MidiIn { get; init; } = PortChoice.Usual;

    /// <summary>The usual choice is none.</summary>
    public PortChoice MidiOut { get; init; } = PortChoice.Usual;

    /// <summary>The OSC host that the user named for this run, and so agreed to.</summary>
    public string? OscHost { get; init; }

    /// <summary>Whether to take the place of any MTS-ESP master at the start.</summary>
    public bool TakesOverMtsEsp { get; init; }

    /// <summary>For devices and the clock. JACK sets its own rate and block.</summary>
    public int SampleRateHertz { get; init; } = 48_000;

    public int BlockFrames { get; init; } = 256;

    /// <summary>Whether to ask for the sound devices alone, past the system's mixer.</summary>
    public bool IsExclusive { get; init; }

    /// <summary>With another service, to which this one's names for sound devices mean nothing.</summary>
    public LiveOptions OnService(AudioChoice audio) => audio == Audio ? this : this with
    {
        Audio = audio,
        AudioIn = AudioIn.IsNamed ? PortChoice.Usual : AudioIn,
        AudioOut = AudioOut.IsNamed ? PortChoice.Usual : AudioOut,
    };
}
