namespace RealtimeAnalysis.Live.Midi;

/// <summary>A queue or port buffer that can be full.</summary>
internal interface IMidiSink
{
    /// <summary>False if there is no room. It never waits.</summary>
    /// <param name="frame">The message's place in the block, for a sink that keeps time.</param>
    bool TrySend(int frame, ReadOnlySpan<byte> message);
}
