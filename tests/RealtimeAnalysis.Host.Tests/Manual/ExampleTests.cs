using System.Globalization;
using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Each piece in examples/, in its own program. The large ones are for <c>./test.sh examples</c>.</summary>
[Trait("Needs", "tools")]
public sealed class ExampleTests : IDisposable
{
    private readonly ExampleRig rig = new();

    private Studio Studio => rig.Studio;

    public void Dispose() => rig.Dispose();

    [Fact]
    public void PureDataPlaysOnJackAndCountsTheLoops()
    {
        (string patch, string printer) = (Studio.PathOf("piece.pd"), Studio.PathOf("printer.pd"));
        File.WriteAllText(patch, File.ReadAllText(ExampleRig.PathOf("pure-data.pd")).Replace("9000", $"{rig.Port}"));
        File.WriteAllText(
            printer, "#N canvas 0 0 99 99 12;\n#X obj 0 0 r loops;\n#X obj 0 40 print loops;\n#X connect 0 0 1 0;\n");
        Studio.StartJack();
        Tool pd = Studio.Start(
            "pd", "-nogui", "-jack", "-r", "48000", "-nomidi", "-nrt", "-noprefs", "-stderr", patch, printer);
        rig.StartHost();
        rig.AssertJustAndBrighterWhenRough("pure_data:output_1");
        Assert.Contains("loops: 2\n", pd.Errors);
        Assert.DoesNotMatch("error|couldn't create", pd.Errors);
    }

    [Fact, Trait("System", "examples")]
    public void SuperColliderPlaysOnJack()
    {
        Studio.Variables["QT_QPA_PLATFORM"] = "offscreen";
        Studio.Variables["QTWEBENGINE_DISABLE_SANDBOX"] = "1";
        Studio.StartJack();
        Tool sclang = Studio.Start("sclang", "-u", $"{rig.Port}", ExampleRig.PathOf("supercollider.scd"));
        Studio.WaitForPort("SuperCollider:out_1");
        rig.StartHost();
        rig.AssertJustAndBrighterWhenRough("SuperCollider:out_1");
        Assert.DoesNotMatch("ERROR|FAILURE", sclang.Output);
    }

    [Fact, Trait("System", "examples")]
    public void SonicPiPlaysOnJack()
    {
        // It would otherwise ask its makers for a newer version.
        string settings = Directory.CreateDirectory(Studio.PathOf("home/.sonic-pi")).FullName;
        File.WriteAllText(Path.Combine(settings, "settings.json"), """{"no_update_checking": true}""");
        string[] ports = [.. Enumerable.Range(0, 7).Select(_ => $"{Studio.FreeUdpPort()}")];
        Studio.StartJack();
        Tool editor = Studio.Start("oscdump", "-L", ports[1]);
        Studio.Start("ruby",
        [
            "/usr/lib/sonic-pi/app/server/ruby/bin/sonic-pi-server.rb", "-u",
            ports[0], ports[1], ports[2], ports[2], $"{rig.Port}", .. ports[3..],
        ]);
        Tool.WaitUntil(
            () =>
            {
                Send("/ping", "ready");
                return editor.Output.Contains("/ack", StringComparison.Ordinal);
            },
            "Sonic Pi");

        // As its editor does on starting.
        Send("/cue-port-start", "");
        Send("/run-code", File.ReadAllText(ExampleRig.PathOf("sonic-pi.rb")));
        rig.StartHost("--osc-rate", "10");
        rig.AssertJustAndBrighterWhenRough("SuperCollider:out_1");
        Assert.DoesNotMatch("/error|/syntax_error", editor.Output);

        void Send(string address, string text) =>
            Studio.Run("oscsend", "127.0.0.1", ports[0], address, "ss", "test", text).Succeeded();
    }

    /// <summary>Debian has no SuperDirt, so this reads what Tidal asks of it.</summary>
    [Fact, Trait("System", "examples")]
    public void TidalAsksForJustNotesAndAHigherCutoff()
    {
        int dirtPort = Studio.FreeUdpPort();
        Tool dirt = Studio.Start("oscdump", "-L", $"{dirtPort}");
        Tool tidal = Studio.Start("ghci", "-v0", "-ignore-dot-ghci", "-XOverloadedStrings");
        tidal.Input.WriteLine($$"""
            import Sound.Tidal.Context
            tidal <- startTidal superdirtTarget {oPort = {{dirtPort}}} defaultConfig {cCtrlPort = {{rig.Port}}}
            let d1 = streamReplace tidal 1
            """);
        foreach (string block in File.ReadAllText(ExampleRig.PathOf("tidal.tidal")).Split("\n\n"))
        {
            tidal.Input.WriteLine($":{{\n{block}\n:}}");
        }

        rig.StartHost("--tidal");
        Tool.WaitUntil(() => Values("note").Distinct().Count() >= 3 || tidal.Errors.Contains("rror"), "three notes");
        Assert.DoesNotContain("rror", tidal.Errors);
        double[] notes = [.. Values("note").Distinct().Order()];
        Assert.Equal(12, notes[0], 0.25);
        Assert.Equal(
            [0, Signals.Cents(5 / 4.0), Signals.Cents(3 / 2.0)], notes.Select(note => 100 * (note - notes[0])),
            (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Equal([600], Values("cutoff").Distinct());
        rig.MakeItRough();
        Tool.WaitUntil(() => Values("cutoff").Last() > 2000, "a higher cutoff");

        IEnumerable<double> Values(string name) => Regex.Matches(dirt.Output, $"\"{name}\" (\\S+)")
            .Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
    }
}
