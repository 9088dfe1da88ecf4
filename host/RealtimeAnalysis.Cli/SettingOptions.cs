using System.CommandLine;
using RealtimeAnalysis.Cli.Commands;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Cli;

/// <summary>The options of <c>rta live</c> that set the MIDI output, OSC, and any parameter by its key.</summary>
internal sealed class SettingOptions
{
    private const int TidalPort = 6010;

    public const string OffsetName = "--synth-offset";

    private static readonly string[] Outputs = ["mpe", "multichannel", "mts", "mts-esp"];
    private static readonly TuningOutput[] OutputChoices = [TuningOutput.Mpe, TuningOutput.Multichannel, TuningOutput.Mts, TuningOutput.MtsEsp];

    private readonly Option<string> output = Options.Choice("--output", "How the synthesizer is told the pitches.", Outputs);
    private readonly Option<bool> takeOver =
        new("--take-over") { Description = "With --output mts-esp, take the place of a master that has crashed." };
    private readonly Option<double> offset = Options.Number(
        OffsetName, "The cents by which the synthesizer is sharp, as 'rta calibrate' measures them.", 0.0, -100, 100);
    private readonly Option<string> partials = PieceOptions.Partials();
    private readonly Option<string?> osc = new("--osc") { Description = "Send OSC to this port: 57120 for SuperCollider, 4560 for Sonic Pi.", HelpName = "[HOST:]PORT" };
    private readonly Option<float> oscRate = TuningOptions.For(ParameterId.OscRate, "--osc-rate", "OSC updates a second.");
    private readonly Option<bool> tidal = new("--tidal") { Description = $"Send OSC in Tidal's form, to port {TidalPort} unless --osc names another." };
    private readonly Option<string?> control = new("--osc-control") { Description = "Let OSC from this machine set parameters, on this port.", HelpName = "PORT" };
    private readonly Option<string[]> set = new("--set") { Description = "Set any parameter, as in --set memory=20. May be repeated.", HelpName = "KEY=VALUE" };

    public static string NameOf(TuningOutput choice) => Outputs[Array.IndexOf(OutputChoices, choice)];

    public void AddTo(Command command) =>
        ((List<Option>)[output, takeOver, offset, partials, osc, oscRate, tidal, control, set]).ForEach(command.Add);

    public void Apply(ParseResult given, AudioEngine engine)
    {
        engine.SetParameter(ParameterId.Output, (int)OutputChoices[Array.IndexOf(Outputs, given.GetValue(output))]);
        engine.SynthesizerOffsetCents = (float)given.GetValue(offset);
        engine.SetParameter(ParameterId.Partials, (int)PieceOptions.MethodOf(given.GetValue(partials)));
        engine.SetParameter(ParameterId.OscRate, given.GetValue(oscRate));
        engine.SetParameter(ParameterId.OscForm, given.GetValue(tidal) ? 1 : 0);
        if ((given.GetValue(osc) ?? (given.GetValue(tidal) ? $"{TidalPort}" : null)) is { } target)
        {
            SendOsc(engine, target);
        }

        if (given.GetValue(control) is { } port)
        {
            engine.SetParameter(ParameterId.OscControlPort, TypedValue.Of(Parameters.Of(ParameterId.OscControlPort), port, control.Name));
            engine.SetParameter(ParameterId.OscControl, 1);
        }

        foreach (string[] parts in (given.GetValue(set) ?? []).Select(setting => setting.Split('=', 2)))
        {
            Parameter[] saved = [.. Parameters.All.ToArray().Where(parameter => parameter.IsSaved)];
            Parameter named = Array.Find(saved, parameter => parameter.Key == parts[0] && parts.Length == 2)
                ?? throw new InputException(set.Name, $"expected KEY=VALUE, but found {TextFile.Quote(string.Join('=', parts))}; the keys are {string.Join(", ", saved.Select(parameter => parameter.Key))}");
            engine.SetParameter(named.Id, TypedValue.Of(named, parts[1], $"{set.Name} {named.Key}"));
        }

        if (given.GetValue(takeOver) && (TuningOutput)engine.GetParameter(ParameterId.Output) != TuningOutput.MtsEsp)
        {
            throw new InputException(takeOver.Name, "needs --output mts-esp");
        }
    }

    public bool TakesOverMtsEsp(ParseResult given) => given.GetValue(takeOver);

    /// <summary>The host that <c>--osc</c> names, if it names one.</summary>
    public string? OscHostOf(ParseResult given) => HostOf(given.GetValue(osc) ?? "");

    private static string? HostOf(string target) =>
        target.LastIndexOf(':') is >= 0 and int colon ? target[..colon].Trim('[', ']') : null;

    private static void SendOsc(AudioEngine engine, string target)
    {
        int colon = target.LastIndexOf(':');
        engine.SetParameter(ParameterId.OscPort, TypedValue.Of(Parameters.Of(ParameterId.OscPort), target[(colon + 1)..], "--osc"));
        if (HostOf(target) is { } host)
        {
            engine.Settings.SetOscHost(Uri.CheckHostName(host) != UriHostNameType.Unknown
                ? new ShortText(host)
                : throw new InputException("--osc", $"{TextFile.Quote(host)} is not a host's name or address"));
        }

        engine.SetParameter(ParameterId.OscOutput, 1);
    }
}
