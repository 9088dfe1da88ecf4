using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Instruments.Plugins;

/// <summary>A parameter's new value, in the units of the plugin's format.</summary>
internal readonly record struct Edit(uint Id, double Value);

/// <summary>One copy of an instrument: a plugin's instance, or a SoundFont's player.</summary>
/// <remarks>The thread that made it, unless a member says otherwise.</remarks>
internal interface ISound : IDisposable
{
    /// <summary>JACK's longest period.</summary>
    const int MostFrames = 8192;

    int LatencyFrames { get; }

    /// <summary>What was changed in its editor, as of the last <see cref="Process"/>. Audio thread.</summary>
    ReadOnlySpan<Edit> Edits { get; }

    /// <summary>Ends its notes and readies it for a rate. While no block runs.</summary>
    /// <exception cref="InvalidDataException">It refuses.</exception>
    void Start(int sampleRateHertz);

    /// <summary>Plays a block, and overwrites both channels. Audio thread.</summary>
    /// <param name="edits">Of another copy, for the start of the block.</param>
    void Process(EventBuffer events, ReadOnlySpan<Edit> edits, Span<float> left, Span<float> right);
}
