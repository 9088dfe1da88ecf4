namespace RealtimeAnalysis.Host.Tests;

/// <summary>A host that holds C, E and G for one of the pieces in examples/, and a listener to that piece.</summary>
internal sealed class ExampleRig : IDisposable
{
    private const int Rate = 48_000;

    private readonly int controlPort = Studio.FreeUdpPort();

    public ExampleRig() => Studio.Variables["HOME"] = Directory.CreateDirectory(Studio.PathOf("home")).FullName;

    public Studio Studio { get; } = new();

    /// <summary>Where the piece must listen.</summary>
    public int Port { get; } = Studio.FreeUdpPort();

    public static string PathOf(string example) => Repository.PathOf($"examples/{example}");

    /// <summary>With its voice off, so that the roughness is 0.</summary>
    public void StartHost(params string[] arguments) => Studio.StartLive("clock",
    [
        "--input", Pieces.Chord(Studio.PathOf("triad.mid"), 600, 60, 64, 67), "--osc", $"{Port}",
        "--osc-control", $"{controlPort}", "--set", "voice=off", .. arguments,
    ]);

    public void MakeItRough() =>
        Studio.Run("oscsend", "127.0.0.1", $"{controlPort}", "/rta/parameter/voice", "f", "1").Succeeded();

    public void AssertJustAndBrighterWhenRough(string jackPort)
    {
        float[] smooth = [];
        Studio.WaitForPort(jackPort);
        Tool.WaitUntil(() => IsJust(smooth = Studio.Record(jackPort, 2)), "a just triad, an octave up");
        MakeItRough();
        Tool.WaitUntil(() => Brightness(Studio.Record(jackPort, 1)) > 1.5 * Brightness(smooth), "a brighter sound");
    }

    public void Dispose() => Studio.Dispose();

    private static bool IsJust(float[] sound)
    {
        try
        {
            double root = CentsOf(72);
            return Math.Abs(CentsOf(76) - root - Signals.Cents(5 / 4.0)) < 1
                && Math.Abs(CentsOf(79) - root - Signals.Cents(3 / 2.0)) < 1;
        }
        catch (InvalidOperationException)
        {
            // A note does not sound yet.
            return false;
        }

        // In one stroke, since each has a phase of its own.
        double CentsOf(int key) => (100 * key) + Signals.CentsNear(
            sound.Chunk(Rate / 10).MaxBy(part => Signals.Amplitude(part, Rate, Signals.Hertz(key))), Rate, key);
    }

    /// <summary>The mean square of the frequency, in no particular unit.</summary>
    private static double Brightness(float[] sound) =>
        sound.Zip(sound.Skip(1), (a, b) => Math.Pow(b - a, 2)).Sum() / sound.Sum(sample => Math.Pow(sample, 2));
}
