using RealtimeAnalysis.Offline.Audio.Compressed;

namespace RealtimeAnalysis.Cli;

/// <summary>Has rta decode compressed recordings in a second process of its own.</summary>
internal static class DecoderProcess
{
    /// <summary>Private to a release.</summary>
    public const string Argument = "--decode-for-rta";

    public static void Offer()
    {
        string program = Environment.ProcessPath ?? "rta";
        bool isHosted = Path.GetFileNameWithoutExtension(program) == "dotnet";
        IsolatedDecoder.Command = isHosted ? [program, Environment.GetCommandLineArgs()[0], Argument] : [program, Argument];
    }

    public static int Serve(string path)
    {
        IsolatedDecoder.Serve(path, Console.OpenStandardOutput());
        return 0;
    }
}
