using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Live;

namespace RealtimeAnalysis.Cli;

/// <summary>The options that <c>rta demo</c> and <c>rta live</c> share.</summary>
internal sealed class HostOptions
{
    private const double MostSeconds = 1e7;

    public static readonly string[] Drivers = ["auto", "jack", "system", "clock"];

    private readonly Option<double> seconds = Options.Number("--seconds", "Stop after this long.", 0, 0.01, MostSeconds);
    private readonly Option<bool> noWindow = new("--no-window") { Description = "Show meters in the terminal instead of the window." };
    private readonly Option<bool> json = new("--json") { Description = "Print each frame as a line of JSON on standard output." };
    private readonly Option<string> audio = Options.Choice("--audio", "JACK, the system's devices, or a clock with no sound.", Drivers);
    private readonly Option<string[]> audioOut = Ports("--audio-out", "The device or JACK ports to play on");

    public HostOptions() => seconds.DefaultValueFactory = null;

    public static LiveLog Log { get; } = new(Console.Error, isTerminal: !Console.IsErrorRedirected);

    public static Option<string[]> Ports(string name, string description) => new(name) { Description = $"{description}: part of a name from 'rta devices', or none.", HelpName = "NAME" };

    public void AddTo(Command command) => ((List<Option>)[seconds, noWindow, json, audio, audioOut]).ForEach(command.Add);

    public LiveOptions PortsOf(ParseResult given) => new() { Audio = (AudioChoice)Array.IndexOf(Drivers, given.GetValue(audio)), AudioOut = new PortChoice(given.GetValue(audioOut) ?? []) };

    public ShowOptions ShowOf(ParseResult given)
    {
        if (!given.GetValue(noWindow) && !WindowProcess.HasDisplay)
        {
            Terminal.Warn("there is no display, so no window opens.");
        }

        return new ShowOptions(given.GetResult(seconds) is null ? null : given.GetValue(seconds), !given.GetValue(noWindow) && WindowProcess.HasDisplay, given.GetValue(json));
    }
}
