using System.CommandLine;
using Avalonia;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Window;
using RealtimeAnalysis.Window.Editing;
using RealtimeAnalysis.Window.Probes;

namespace RealtimeAnalysis.Cli.Commands;

internal static class MonitorCommand
{
    public static Command Create()
    {
        Option<string?> engine = new("--engine") { Description = "The socket of the engine to show. Without it, the newest engine.", HelpName = "SOCKET" };
        Option<string> view =
            Options.Choice("--view", "The view that shows first.", [.. WindowOptions.Views, WindowOptions.SetupView]);
        Option<string> size = new("--size") { Description = "The window's size.", HelpName = "WxH", DefaultValueFactory = _ => "1280x720" };
        Option<bool> fullScreen = new("--full-screen") { Description = "Fill the screen. F11 switches." };
        Option<string?> snapshot = Options.File("--snapshot", "Once an engine sounds, save the window as PNG, print its numbers as JSON, and exit.");
        Option<bool> measure = new("--measure") { Description = "Print the window's latency, frame rate and memory as JSON, and exit." };
        Option<double> seconds = Options.Number("--seconds", "How long --snapshot and --measure watch.", 1.0, 0, 86_400);
        Command command = new("monitor", "Open the window on a running plugin or host.") { engine, view, size, fullScreen, snapshot, measure, seconds };
        Option<string?> editor = new("--editor") { Description = "Draw for a plugin's frame.", Hidden = true };
        command.Add(editor);
        command.SetAction(given =>
        {
            WindowOptions options = new()
            {
                SocketPath = given.GetValue(engine) is { Length: > 0 } socket ? socket : null,
                View = given.GetRequiredValue(view),
                Size = SizeOf(given.GetRequiredValue(size)),
                IsFullScreen = given.GetValue(fullScreen),
            };
            if (given.GetValue(editor) is { } surface)
            {
                EditorApp.Run(options, surface);
                return;
            }

            string? picture = given.GetValue(snapshot);
            Options.CheckOutputs([], picture);
            if (!WindowProcess.HasDisplay)
            {
                throw new InputException("the window", "cannot open, since DISPLAY is not set. 'rta live --no-window' shows meters in the terminal");
            }

            MonitorApp.Show(options, picture is null && !given.GetValue(measure) ? null : async window =>
            {
                if (given.GetValue(measure))
                {
                    Print(await Measurement.TakeAsync(window, given.GetValue(seconds)));
                }

                if (picture is not null)
                {
                    Print(await Snapshot.TakeAsync(window, picture, given.GetValue(measure) ? 0 : given.GetValue(seconds)));
                }
            });
        });
        return command;
    }

    private static Size SizeOf(string text) =>
        text.Split('x') is [var across, var down] && int.TryParse(across, out int width) && int.TryParse(down, out int height) && width is >= 640 and <= 8192 && height is >= 360 and <= 8192
            ? new Size(width, height)
            : throw new InputException("--size", $"expected a size from 640x360 to 8192x8192, but found {TextFile.Quote(text)}");

    private static void Print(Snapshot shown) => Json.PrintObject(json =>
    {
        var frame = shown.Frame;
        json.WriteString("label", shown.Label);
        json.WriteNumber("frames", shown.Frames);
        json.Key("roughness").Number(frame.Roughness);
        json.Key("heights").Numbers(((Span<float>)frame.Heights).ToArray().Select(height => (double)height));
        json.Key("diagrams").Diagrams(frame.Diagrams);
    });

    private static void Print(Measurement measured) => Json.PrintObject(json =>
    {
        json.WriteNumber("frames", measured.LatenciesMilliseconds.Length);
        json.WriteNumber("lost", measured.LostFrames);
        json.Key("latency_median_ms").Number(Math.Round(measured.LatencyAt(0.5), 2));
        json.Key("latency_p99_ms").Number(Math.Round(measured.LatencyAt(0.99), 2));
        json.Key("drawn_per_second").Number(Math.Round(measured.DrawnPerSecond, 1));
        json.Key("cpu_cores").Number(Math.Round(measured.ProcessorShare, 2));
        json.Key("resident_mb").Numbers(measured.ResidentMegabytes.Select(megabytes => Math.Round(megabytes, 1)));
    });
}
