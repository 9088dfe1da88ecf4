namespace RealtimeAnalysis.Live.Midi;

/// <summary>A system's MIDI devices. It and its ports serve one thread at a time, never the audio thread.</summary>
internal interface IMidiService : IDisposable
{
    /// <summary>In words for the user.</summary>
    string Name { get; }

    /// <summary>The name, with any library that reaches the service.</summary>
    string Description => Name;

    /// <summary>
    /// The sources, for an input, or else the destinations. Our own virtual ports are never among them.
    /// </summary>
    List<string> ListNames(bool isInput);

    /// <summary>Changes when the lists do, or when a port that refused may now open. Does not allocate.</summary>
    int HashDevices();

    /// <summary>Null if it has gone or refuses.</summary>
    IMidiPort? Open(string name, bool isInput);

    /// <summary>
    /// A port that other programs can connect to, disposed with the service. Null where there is no such thing.
    /// </summary>
    IMidiPort? OpenVirtual(bool isInput);
}

/// <summary>An open input or output. Nothing allocates steadily.</summary>
internal interface IMidiPort : IDisposable
{
    /// <summary>The device went away, even if it is back. The port must be opened anew.</summary>
    bool HasFailed => false;

    /// <summary>Whether a SysEx has come that was longer than <see cref="MidiRing.LongestMessage"/>.</summary>
    bool HasDroppedOverlong => false;

    /// <summary>Whether an input's queue was full since the last call, so that releases may have been lost.</summary>
    bool TakeOverflow() => false;

    /// <summary>The length of an input's next message, or 0.</summary>
    int Receive(Span<byte> message) => 0;

    /// <summary>Sends one whole message from an output.</summary>
    void Send(ReadOnlySpan<byte> message)
    {
    }
}
