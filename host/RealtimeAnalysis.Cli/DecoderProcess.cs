using RealtimeAnalysis.Offline.Audio.Compressed;

namespace RealtimeAnalysis.Cli;

/// <summary>Has rta decode compressed recordings in a second process of its own.</summary>
internal static class DecoderProcess
{
    /// <summary>Private to a release.</summary>
    public const string Argument = "--decode-for-rta";

    public static void Offer() => IsolatedDecoder.Command = CommandFor(Argument);

    /// <summary>The program and arguments that start this same rta again.</summary>
    public static string[] CommandFor(string argument)
    {
        string program = Environment.ProcessPath ?? "rta";
        bool isHosted = Path.GetFileNameWithoutExtension(program) == "dotnet";
        return isHosted ? [program, Environment.GetCommandLineArgs()[0], argument] : [program, argument];
    }

    public static int Serve(string path)
    {
        IsolatedDecoder.Serve(path, Console.OpenStandardOutput());
        return 0;
    }
}
