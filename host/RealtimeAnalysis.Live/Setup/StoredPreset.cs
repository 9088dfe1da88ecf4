using System.Text.Json;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>
/// A preset that holds an instrument. One that holds none is the engine's saved state alone, which is version 1.
/// </summary>
/// <param name="Settings">The engine's saved state.</param>
/// <param name="State">The plugin's, or empty.</param>
internal sealed record StoredPreset(int Version, byte[] Settings, InstrumentChoice Instrument, byte[] State) : IStored
{
    public static int LatestVersion => 2;

    /// <exception cref="InputException">It is missing, damaged or from a newer release.</exception>
    public static StoredPreset Read(string path)
    {
        try
        {
            return FileAt(path).Read();
        }
        catch (JsonException damage)
        {
            throw new InputException(
                path, $"is not a preset, or is damaged ({StoredFile<StoredPreset>.Describe(damage)})");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }
    }

    public void Save(string path) => FileAt(path).Save(this);

    public string? FindFlaw() => Instrument.FindFlaw();

    private static StoredFile<StoredPreset> FileAt(string path) => new(path, SetupJson.Default.StoredPreset);
}
