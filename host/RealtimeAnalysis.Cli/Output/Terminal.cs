using System.Diagnostics;
using System.Text;
using RealtimeAnalysis.Live.Display;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Cli.Output;

/// <summary>Errors, warnings and progress, on standard error. Any thread may call.</summary>
internal static class Terminal
{
    private const int BarWidth = 30;

    private static readonly Lock Gate = new();
    private static int barLength;
    private static bool isOutputTaken;

    /// <summary>
    /// Call before anything is written. Windows would use a code page that lacks most of the world's letters.
    /// </summary>
    public static void UseUtf8()
    {
        if (OperatingSystem.IsWindows())
        {
            Stream errors = Console.IsErrorRedirected ? Console.OpenStandardError() : WindowsOutput.OpenError();
            Console.SetOut(WriterOn(OpenOutput()));
            Console.SetError(WriterOn(errors));
        }

        static StreamWriter WriterOn(Stream stream) => new(stream, new UTF8Encoding()) { AutoFlush = true };
    }

    /// <summary>Where a command's results go, for UTF-8.</summary>
    public static Stream OpenOutput() =>
        isOutputTaken ? Console.OpenStandardError()
        : OperatingSystem.IsWindows() && !Console.IsOutputRedirected ? WindowsOutput.OpenOutput()
        : Console.OpenStandardOutput();

    /// <summary>If a file is to be written to standard output, all else goes to standard error from now on.</summary>
    public static void MakeWayFor(string output)
    {
        if (!OperatingSystem.IsWindows()
            && AtomicFile.AreSame(output, "/dev/stdout") && !AtomicFile.AreSame(output, "/dev/null"))
        {
            isOutputTaken = true;
            Console.SetOut(Console.Error);
        }
    }

    public static void Error(string message) => WriteLine($"rta: {message}");

    public static void Warn(string message) => WriteLine($"rta: warning: {message}");

    /// <summary>Runs work that reports its progress from 0 to 1. A bar shows on a terminal, once the work has taken half a second.</summary>
    public static T WithProgress<T>(string label, Func<Action<double>, T> work)
    {
        var clock = Stopwatch.StartNew();
        long dueMilliseconds = Console.IsErrorRedirected ? long.MaxValue : 500;
        try
        {
            return work(fraction =>
            {
                if (clock.ElapsedMilliseconds >= dueMilliseconds)
                {
                    dueMilliseconds = clock.ElapsedMilliseconds + 100;
                    double done = Math.Clamp(fraction, 0, 1);
                    ShowBar($"{label} [{new string('#', (int)(done * BarWidth)),-BarWidth}] {done * 100,3:0}%");
                }
            });
        }
        finally
        {
            ShowBar("");
        }
    }

    public static void WithProgress(string label, Action<Action<double>> work) => WithProgress(label, progress =>
    {
        work(progress);
        return true;
    });

    private static void WriteLine(string line)
    {
        lock (Gate)
        {
            ShowBar("");
            Console.Error.WriteLine(TextFile.Printable(line));
        }
    }

    private static void ShowBar(string bar)
    {
        lock (Gate)
        {
            if (bar.Length + barLength > 0)
            {
                Console.Error.Write($"\r{bar.PadRight(barLength)}\r");
            }

            barLength = bar.Length;
        }
    }
}
