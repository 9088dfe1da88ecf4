namespace RealtimeAnalysis.Link;

/// <summary>What an engine and its worker want their user to know. Later releases may add more.</summary>
[Flags]
public enum Notices
{
    /// <summary>All is well.</summary>
    None = 0,

    /// <summary>The engine has failed inside and only passes audio and notes through. Panic restarts it.</summary>
    Fault = 1,

    /// <summary>MTS-ESP output is chosen, and its library is not installed.</summary>
    MtsEspMissing = 2,

    /// <summary>Another MTS-ESP master is running, or has crashed.</summary>
    MtsEspHasAnotherMaster = 4,

    /// <summary>The OSC host cannot be found or reached.</summary>
    OscTargetUnreachable = 8,

    /// <summary>Another program has the OSC control port.</summary>
    OscControlPortBusy = 16,

    /// <summary>No window can reach this engine, so only a terminal can show this.</summary>
    LinkUnavailable = 32,

    /// <summary>A round of the worker has thrown an exception, perhaps from a handler.</summary>
    WorkerFault = 64,

    /// <summary>Loaded settings name another machine as the OSC host, and this user has not agreed to it.</summary>
    OscHostNotAgreed = 128,

    /// <summary>
    /// With <see cref="MtsEspHasAnotherMaster"/>: that master is in this program, so its place cannot be taken over.
    /// </summary>
    MtsEspIsNotShared = 256,
}
