using System.Diagnostics;
using RealtimeAnalysis.Instruments.Playing;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Live.Hosting;

/// <summary>A loaded instrument with what is known of it: how it is tuned, and what is kept between runs.</summary>
/// <param name="memory">Null for a SoundFont.</param>
/// <remarks>The plugins' main thread. Faults are <see cref="InvalidDataException"/>s.</remarks>
internal sealed class MountedInstrument(LoadedInstrument loaded, InstrumentMemory? memory, Probe probe)
{
    /// <summary>
    /// A new sound can have another bend range. It is tried once the player has left it alone for so long.
    /// </summary>
    private const double SettledSeconds = 1.5;

    private ulong? keptPrint;

    public LoadedInstrument Loaded => loaded;

    public required InstrumentChoice Choice { get; set; }

    /// <summary>As it was found, before the user's range.</summary>
    public required Finding Found { get; set; }

    public Finding Finding => Choice.RangeSemitones is { } range && TuningMessages.UsesBends(Found.Way)
        ? Found with { Curve = BendCurve.Even(range) }
        : Found;

    public bool IsDueForTrial => loaded.ChangedTimestamp != 0
        && Stopwatch.GetElapsedTime(loaded.ChangedTimestamp).TotalSeconds > SettledSeconds;

    /// <summary>From memory, or else in another process.</summary>
    public static Finding FindOut(
        InstrumentInfo info,
        ReadOnlySpan<byte> state,
        TuningWay? way,
        InstrumentMemory memory,
        Probe probe,
        bool isSaved)
    {
        string triedAs = $"{InstrumentCatalog.StampOf(info.Path)}/{NativeBytes.FingerprintOf(state):x16}/{way}";
        if (memory.Recall(triedAs) is not { } found)
        {
            memory.Keep(triedAs, found = probe.Try(info, state, way), isSaved);
        }

        return found;
    }

    /// <summary>Tries it as it sounds now.</summary>
    public Finding FindOutAgain(TuningWay? way)
    {
        loaded.ChangedTimestamp = 0;
        return memory is null ? Found : FindOut(loaded.Info, loaded.Save().Span, way, memory, probe, isSaved: false);
    }

    public InstrumentStatus Assemble(int sampleRateHertz)
    {
        int count = Found is { Way: TuningWay.Copies, IsMonophonic: false } ? Choice.Copies : 1;
        int range = memory is null
            ? SoundFontSound.RangeSemitones
            : (int)Math.Ceiling(Choice.RangeSemitones ?? TuningMessages.RangeAskedFor(Found.Way));
        loaded.Assemble(Finding, range, count, sampleRateHertz);
        keptPrint ??= loaded.Save().Fingerprint;
        return new InstrumentStatus(Choice, loaded.Info, Finding)
        {
            Copies = count,
            LatencyFrames = loaded.LatencyFrames,
            SampleRateHertz = sampleRateHertz,
        };
    }

    /// <summary>Keeps its state for the next run, if that has changed.</summary>
    public void Keep(bool evenIfUnchanged = false)
    {
        NativeBytes state = loaded.Save();
        if (state.Length > 0 && keptPrint is not null && (evenIfUnchanged || state.Fingerprint != keptPrint))
        {
            keptPrint = state.Fingerprint;
            memory?.Keep(state.Span);
        }
    }
}
