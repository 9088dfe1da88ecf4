using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Live.Hosting;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>The host as it was left. docs/live.md gives the file's format.</summary>
/// <param name="AudioIn">As the options take names: none for the usual ones, or "none".</param>
/// <param name="SynthOffset">In cents.</param>
/// <param name="Instrument">Null for the built-in voice. Its state has a file of its own.</param>
/// <param name="Settings">The engine's saved state.</param>
internal sealed record StoredSetup(
    int Version,
    AudioChoice Audio,
    bool Exclusive,
    int Block,
    string[] AudioIn,
    string[] AudioOut,
    string[] MidiIn,
    string[] MidiOut,
    float SynthOffset,
    InstrumentChoice? Instrument,
    byte[] Settings) : IStored
{
    public static int LatestVersion => 1;

    /// <summary>Beside the user's presets and scales.</summary>
    public static string UsualFolder => Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "RealtimeAnalysis");

    public static StoredFile<StoredSetup> FileIn(string folder) =>
        new(Path.Combine(folder, "live.json"), SetupJson.Default.StoredSetup);

    /// <param name="drums">To store in place of the engine's value.</param>
    public static StoredSetup Of(
        LiveOptions options, AudioEngine engine, InstrumentChoice? instrument, float drums = float.NaN) => new(
        LatestVersion,
        options.Audio,
        options.IsExclusive,
        options.BlockFrames,
        [.. options.AudioIn.Names],
        [.. options.AudioOut.Names],
        [.. options.MidiIn.Names],
        [.. options.MidiOut.Names],
        engine.SynthesizerOffsetCents,
        instrument,
        SettingsOf(engine, drums));

    public void ApplyTo(AudioEngine engine)
    {
        engine.TryLoadState(Settings);
        engine.SynthesizerOffsetCents = SynthOffset;
    }

    public LiveOptions DevicesIn(LiveOptions options) => options with
    {
        Audio = Audio,
        IsExclusive = Exclusive,
        BlockFrames = Block,
        AudioIn = new PortChoice(AudioIn),
        AudioOut = new PortChoice(AudioOut),
        MidiIn = new PortChoice(MidiIn),
        MidiOut = new PortChoice(MidiOut),
    };

    public string? FindFlaw()
    {
        using AudioEngine spare = new();
        return !Enum.IsDefined(Audio) ? "no such audio service"
            : Block is < 16 or > BlockProcessor.MaxBlockFrames ? $"a block of {Block} frames"
            : AudioIn.Concat(AudioOut).Concat(MidiIn).Concat(MidiOut).Any(string.IsNullOrEmpty) ? "an empty name"
            : Math.Abs(SynthOffset) > 100 ? $"an offset of {SynthOffset} cents"
            : !spare.TryLoadState(Settings) ? "its settings do not load"
            : Instrument?.FindFlaw();
    }

    private static byte[] SettingsOf(AudioEngine engine, float drums)
    {
        Span<float> replaced = stackalloc float[Parameters.Count];
        replaced.Fill(float.NaN);
        replaced[(int)ParameterId.Drums] = drums;
        Span<byte> state = stackalloc byte[SavedState.MostBytes];
        return [.. state[..SavedState.Write(engine.Settings, state, replaced)]];
    }
}
