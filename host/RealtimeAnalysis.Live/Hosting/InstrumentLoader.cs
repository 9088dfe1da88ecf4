using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Playing;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Offline.Rendering;

namespace RealtimeAnalysis.Live.Hosting;

/// <summary>Brings an instrument into this process, and a plugin only after it has played in another.</summary>
/// <remarks>The plugins' main thread.</remarks>
internal sealed class InstrumentLoader(string folder, Probe probe, MainLoop loop, Action<string> say) : IDisposable
{
    // Each is opened once, since not every library can be started twice.
    private readonly Dictionary<string, PluginFile> files = [];

    /// <param name="state">Null for the one that is kept.</param>
    public MountedInstrument Load(InstrumentInfo info, InstrumentChoice choice, byte[]? state)
    {
        if (info.Format == InstrumentInfo.SoundFont)
        {
            LoadedInstrument font = new(info, new SoundFontSound(SoundFontFile.Read(info.Path)));
            return new MountedInstrument(font, null, probe) { Choice = choice, Found = SoundFontSound.Finding };
        }

        InstrumentMemory memory = new(folder, info, say);
        Finding found = FindOut(info, choice, state, memory);
        if (!files.TryGetValue(info.Path, out PluginFile? file))
        {
            file = files[info.Path] = PluginFile.Open(info.Path, loop);
        }

        LoadedInstrument loaded = new(info, file);
        if ((state ?? memory.State).Length > 0 && !loaded.TryLoad(state ?? memory.State))
        {
            if (state is not null)
            {
                loaded.Dispose();
                throw new InvalidDataException("it refuses the state in this preset");
            }

            string aside = memory.SetAside();
            say($"{info.Name} refuses the state that it was left in, and starts anew. That is kept as {aside}.");
        }

        return new MountedInstrument(loaded, memory, probe) { Choice = choice, Found = found };
    }

    public void Dispose()
    {
        foreach (PluginFile file in files.Values)
        {
            file.Dispose();
        }
    }

    private Finding FindOut(InstrumentInfo info, InstrumentChoice choice, byte[]? state, InstrumentMemory memory)
    {
        try
        {
            return MountedInstrument.FindOut(info, state ?? memory.State, choice.Way, memory, probe, state is null);
        }
        catch (InvalidDataException fault) when (state is null && memory.State.Length > 0)
        {
            throw new InvalidDataException(
                $"{fault.Message}; to try without its last state, move {memory.Path}", fault);
        }
    }
}
