namespace RealtimeAnalysis.Live.Audio;

/// <summary>An open source of audio callbacks. All members belong to the thread that opened it.</summary>
internal interface IAudioDriver : IDisposable
{
    int SampleRateHertz { get; }

    /// <summary>What was opened, in words for the user.</summary>
    string Description { get; }

    /// <summary>Starts the callbacks into a processor that is prepared for this rate. False if the device refused.</summary>
    bool Start(BlockProcessor processor);

    /// <summary>Looks after connections, and says whether the device is still there. Allocates only when something changed.</summary>
    bool Poll();
}
