using System.Diagnostics;
using System.Text;

namespace RealtimeAnalysis.Tests;

/// <summary>A program that a test started. A missing program fails the test; disposing ends it.</summary>
internal sealed class Tool : IDisposable
{
    // Only a hang should reach this: no test measures speed.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();

    private Tool(ProcessStartInfo start)
    {
        process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(errors, line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public StreamWriter Input => process.StandardInput;

    public string Output => Read(output);

    public string Errors => Read(errors);

    /// <summary>Starts a program. A null value in <paramref name="environment"/> unsets that variable.</summary>
    public static Tool Start(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string> environment = null, string folder = null)
    {
        Assert.True(
            program == Repository.Rta || Environment.GetEnvironmentVariable("RTA_QUICK_TESTS") is null,
            $"This test starts {program}, so it needs [Trait(\"Needs\", \"tools\")] to stay out of the quick tests.");
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "",
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return new Tool(start);
    }

    public static ToolResult Run(string program, IEnumerable<string> arguments, string input = "", IReadOnlyDictionary<string, string> environment = null, string folder = null)
    {
        using var tool = Start(program, arguments, environment, folder);
        tool.Input.Write(input);
        return tool.Finish();
    }

    /// <summary>Polls until something happens in another thread or process.</summary>
    public static void WaitUntil(Func<bool> condition, string what)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(1), $"Gave up waiting for {what}.");
            Thread.Sleep(10);
        }
    }

    /// <summary>Closes the program's input and waits for it to end.</summary>
    public ToolResult Finish()
    {
        Input.Close();
        Assert.True(process.WaitForExit(Patience), $"{process.StartInfo.FileName} hangs.\n{Output}\n{Errors}");

        // The rest of its output. A child that outlives it, as Wine's desktop may, keeps the pipe from ever ending.
        process.WaitForExitAsync().Wait(TimeSpan.FromSeconds(20));
        return new ToolResult(process.ExitCode, Output, Errors);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(Patience);
        process.Dispose();
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}

internal sealed record ToolResult(int ExitCode, string Output, string Errors)
{
    /// <summary>The standard output of a run that must have succeeded.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}.\n{Output}\n{Errors}");
        return Output;
    }
}
