using System.Text;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Live.Hosting;

/// <summary>What is kept of an instrument between runs. docs/instruments.md gives the file's format.</summary>
/// <param name="State">Empty until its sound was changed.</param>
/// <param name="TriedAs">The plugin's stamp, the state's fingerprint and the way asked for, when it was tried.</param>
internal sealed record StoredInstrument(
    int Version, byte[] State, string TriedAs = "", Finding? Finding = null) : IStored
{
    public static int LatestVersion => 1;

    public string? FindFlaw() => Finding is null || Enum.IsDefined(Finding.Way) ? null : "no such way of tuning";
}

/// <summary>One plugin's file of state and tuning. It is named by the plugin's id, so the plugin may move.</summary>
internal sealed class InstrumentMemory
{
    private readonly StoredFile<StoredInstrument> file;
    private readonly Action<string> say;
    private StoredInstrument kept;

    public InstrumentMemory(string folder, InstrumentInfo info, Action<string> say)
    {
        string plain = string.Concat(info.Id.Take(60).Select(each => char.IsAsciiLetterOrDigit(each) ? each : '-'));
        uint hash = (uint)NativeBytes.FingerprintOf(Encoding.UTF8.GetBytes(info.Id));
        string name = $"{info.Format.ToLowerInvariant()}-{plain}-{hash:x8}.json";
        (this.say, file) = (say, new(System.IO.Path.Combine(folder, name), SetupJson.Default.StoredInstrument));
        kept = file.Load() ?? new StoredInstrument(StoredInstrument.LatestVersion, []);
        if (file.Trouble is { } trouble)
        {
            say(trouble);
        }
    }

    public string Path => file.Path;

    public byte[] State => kept.State;

    public Finding? Recall(string triedAs) => kept.TriedAs == triedAs ? kept.Finding : null;

    /// <param name="isSaved">False leaves it to the next save, which spares a large state being written again.</param>
    public void Keep(string triedAs, Finding finding, bool isSaved)
    {
        kept = kept with { TriedAs = triedAs, Finding = finding };
        if (isSaved)
        {
            Save();
        }
    }

    public void Keep(ReadOnlySpan<byte> state)
    {
        kept = kept with { State = state.ToArray() };
        Save();
    }

    /// <summary>For a state that the plugin refuses, which another version of it may yet read.</summary>
    public string SetAside()
    {
        string aside = $"{Path}.refused-{DateTime.Now:yyyyMMdd-HHmmss-fff}";
        File.Move(Path, aside);
        kept = kept with { State = [] };
        return aside;
    }

    private void Save()
    {
        try
        {
            if (file.IsWritable)
            {
                file.Save(kept);
            }
        }
        catch (InputException failure)
        {
            say($"{failure.Message}. The instrument's sound and tuning are not kept for the next run.");
        }
    }
}
