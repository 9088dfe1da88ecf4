using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Instruments.Trial;

/// <summary>Something that can be played and listened to: a plugin, or a synthesizer at the end of two cables.</summary>
internal interface ITrialInstrument
{
    int SampleRateHertz { get; }

    /// <summary>Whether note expression can reach it, and it can be run as several copies.</summary>
    bool IsPlugin { get; }

    /// <summary>
    /// Sends each event on its sample, and fills <paramref name="sound"/> in mono from sample 0 on. Notes last from
    /// one call to the next. The sound may come up to a tenth of a second late.
    /// </summary>
    void Play(EventBuffer events, Span<float> sound);
}
