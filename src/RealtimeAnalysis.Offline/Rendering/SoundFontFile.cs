using MeltySynth;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Rendering;

/// <summary>Reads an SF2 file through MeltySynth.</summary>
internal static class SoundFontFile
{
    /// <exception cref="InputException">It is missing or damaged.</exception>
    public static SoundFont Read(string path)
    {
        using FileStream stream = InputFile.Open(path);
        try
        {
            return new SoundFont(stream);
        }
        catch (Exception failure) when (failure is not IOException or EndOfStreamException)
        {
            throw Damaged(path, failure);
        }
    }

    /// <summary>The library fails in whatever way the damage leads it, and finds some only when a note plays.</summary>
    public static InputException Damaged(string path, Exception failure)
    {
        string cause =
            failure is InvalidDataException or NotSupportedException ? failure.Message : "it is cut off or damaged";
        return new InputException(path, $"cannot be read as an SF2 SoundFont: {cause}", failure);
    }
}
