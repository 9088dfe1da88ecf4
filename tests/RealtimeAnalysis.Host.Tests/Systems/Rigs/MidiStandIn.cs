namespace RealtimeAnalysis.Host.Tests;

/// <summary>MIDI devices for <c>rta.exe</c>: StandIns/winmm.c, built and put beside it.</summary>
internal sealed class MidiStandIn : IDisposable
{
    public const int Keys = 0, Synth = 1, Cable = 2;

    private const string Mingw = "/usr/x86_64-w64-mingw32";

    private readonly string folder, library;

    public MidiStandIn(Wine wine, params int[] plugged)
    {
        folder = Directory.CreateDirectory(wine.Studio.PathOf("midi")).FullName;
        library = Path.Combine(wine.Unpacked, "rta", "winmm.dll");
        string source = Repository.PathOf("tests/RealtimeAnalysis.Host.Tests/Systems/StandIns/winmm.c");
        string[] imports = [.. new[] { "kernel32", "user32", "ucrt" }.Select(name => $"{Mingw}/lib/lib{name}.a")];
        Tool.Run("clang", ["--target=x86_64-w64-mingw32", "-isystem", $"{Mingw}/include", "-w", "-O1", "-c", source],
            folder: folder).Succeeded();
        Tool.Run("lld-link-19", ["/dll", "/noentry", "/noimplib", $"/out:{library}", "winmm.o", .. imports],
            folder: folder).Succeeded();
        wine.Prefer("winmm");
        wine.Studio.Variables["MIDI_STAND_IN"] = wine.PathThere(folder);
        File.WriteAllText(Path.Combine(folder, "heard"), "");
        Array.ForEach(plugged, Plug);
    }

    /// <summary>Each message that was sent to a device, in hexadecimal, and the stand-in's remarks after a #.</summary>
    public string[] Lines => File.ReadAllText(Path.Combine(folder, "heard")).Split('\n')[..^1];

    /// <summary>What a synthesizer has made of the lines from some line on.</summary>
    public Receiver Heard(int firstLine = 0)
    {
        Receiver synthesizer = new();
        foreach (string line in Lines[firstLine..].Where(line => line[0] != '#'))
        {
            synthesizer.Take(Convert.FromHexString(line));
        }

        return synthesizer;
    }

    public void Plug(int device) => Order($"+{device}");

    public void Unplug(int device) => Order($"-{device}");

    /// <summary>As another program does.</summary>
    public void Hold(int device, bool isHeld) => Order($"{(isHeld ? 'h' : 'f')}{device}");

    public void Play(params byte[] message) => Order($"s{Keys}{string.Concat(message.Select(each => $" {each:X2}"))}");

    public void PlayTriad() => Array.ForEach<byte>([60, 64, 67], key => Play(0x90, key, 100));

    public void PlayAnHour() => Order($"H{Keys}");

    public void Dispose() => File.Delete(library);

    private void Order(string line) => File.AppendAllText(Path.Combine(folder, "script"), line + "\n");
}
