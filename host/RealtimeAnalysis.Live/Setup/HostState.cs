using System.Text.Json;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>What a window can choose in a live host.</summary>
internal enum SetupItem
{
    AudioService,
    AudioIn,
    AudioOut,
    Block,
    MidiIn,
    MidiOut,
    Instrument,
    TuningWay,
    BendRange,
    Copies,
}

internal enum RequestKind
{
    /// <summary>Looks again for devices, or for instruments if that is the item.</summary>
    List,

    /// <summary>Takes the entry of an item's menu that has this text.</summary>
    Choose,

    /// <summary>The user has changed settings, and paused.</summary>
    Remember,

    /// <summary>Starts trying the outside synthesizer, or stops.</summary>
    Calibrate,

    /// <summary>Takes the instrument in the file that the text names.</summary>
    ChooseFile,
    OpenEditor,

    /// <summary>Takes the instrument of the preset whose path the text is.</summary>
    LoadPreset,

    /// <summary>Writes the request's settings and the instrument to the path that the text is.</summary>
    SavePreset,
}

/// <summary>The entries of one list in the window, each unlike the others.</summary>
internal sealed record Menu(SetupItem Item, string[] Entries, int Chosen);

/// <summary>The outcome of a request, for the status bar.</summary>
/// <param name="Number">Tells it from the one before.</param>
internal sealed record Answer(int Number, string Text, bool IsFailure);

/// <summary>What a live host tells its windows. A window only shows it, so the host decides everything.</summary>
internal sealed record HostState
{
    public Menu[] Menus { get; set; } = [];

    /// <summary>A sentence each on what runs.</summary>
    public string Audio { get; set; } = "";

    public string Midi { get; set; } = "";

    public string Calibration { get; set; } = "";

    public bool IsCalibrating { get; set; }

    public string Instrument { get; set; } = "";

    /// <summary>Whether a plugin or SoundFont plays, and whether it is a plugin.</summary>
    public bool IsHosting { get; set; }

    public bool HasEditor { get; set; }

    public string Memory { get; set; } = "";

    /// <summary>What is wrong, and stays in the status bar while it is.</summary>
    public string[] Warnings { get; set; } = [];

    public Answer? Answer { get; set; }

    /// <summary>Null if it is from a release that this one does not understand.</summary>
    public static HostState? From(byte[] document) => SetupJson.TryRead(document, SetupJson.Default.HostState);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, SetupJson.Default.HostState);
}

/// <summary>What a window asks of a live host.</summary>
internal sealed record HostRequest(
    RequestKind Kind, SetupItem Item = default, string Text = "", byte[]? Settings = null)
{
    public static HostRequest? From(byte[] request) => SetupJson.TryRead(request, SetupJson.Default.HostRequest);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, SetupJson.Default.HostRequest);
}
