using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The CLAP plugins in a real DAW, with its own windows.</summary>
[Trait("Needs", "tools")]
public sealed class QtractorTests : IDisposable
{
    private static readonly string Sources = Repository.PathOf("tests/RealtimeAnalysis.Host.Tests/Qtractor");
    private static readonly double JustThirdCents = Signals.Cents(5 / 4.0);

    private readonly Studio studio = new();

    [Fact]
    public void BothPluginsPlayJustTriadsAndAClickInTheEditorTempersOne()
    {
        Tool qtractor = StartQtractor();
        string links = studio.Variables[LinkFolder.Variable];
        Tool.WaitUntil(() => LinkFolder.List(links).Length == 2 && FindWindow("concert.qtr") != "", "both plugins");
        foreach (string address in LinkFolder.List(links))
        {
            using var window = LinkClient.TryConnect(address);
            window.SetParameter(ParameterId.Voice, 1);
            Tool.WaitUntil(
                () =>
                {
                    // All that has come: on a busy machine, frames come faster than this is called.
                    while (window.TryReadFrame())
                    {
                    }

                    return window.Engine[ParameterId.Voice] == 1;
                },
                "the voice");
        }

        Tool.WaitUntil(
            () =>
            {
                Tool.Run("jack_transport", [], "play\nquit\n", studio.Variables);
                return Sounds(JustThirdCents);
            },
            "two just triads");

        // The first track's plugin, and then Tempered in an editor of the first size.
        // A pause between the clicks could grow too long for a double click.
        string editor = "";
        studio.Run("xdotool", "mousemove", "190", "179", "click", "--repeat", "2", "--delay", "0", "1").Succeeded();
        Tool.WaitUntil(() => (editor = FindWindow("RealtimeAnalysis Keys")) != "", "the editor");
        Tool.WaitUntil(
            () =>
            {
                studio.Run("xdotool", "mousemove", "--window", editor, "920", "23", "click", "1");
                return Sounds(400);
            },
            "a tempered triad");

        // Asked to end, it would ask whether to save.
        studio.Run("sh", "-c", $"kill -KILL {qtractor.Id}");
    }

    public void Dispose() => studio.Dispose();

    private Tool StartQtractor()
    {
        foreach (byte root in (byte[])[60, 54])
        {
            // Struck anew every four seconds, since Qtractor starts late and ends its notes after an overrun.
            byte[] keys = [root, (byte)(root + 4), (byte)(root + 7)];
            byte[] triad =
            [
                .. keys.SelectMany(key => (byte[])[1, 0x90, key, 90]), 0x86,
                .. keys.SelectMany(key => (byte[])[0, 0x80, key, 0]),
            ];
            byte[] track = [.. Enumerable.Repeat(triad, 140).SelectMany(bytes => bytes), 0, 0xFF, 0x2F, 0];
            byte[] length = [0, 0, (byte)(track.Length >> 8), (byte)track.Length];
            File.WriteAllBytes(
                studio.PathOf($"{root}.mid"),
                [.. "MThd"u8, 0, 0, 0, 6, 0, 0, 0, 1, 0, 96, .. "MTrk"u8, .. length, .. track]);
        }

        (string project, string sequencer) = (studio.PathOf("concert.qtr"), studio.PathOf("sequencer.so"));
        File.WriteAllText(project, File.ReadAllText($"{Sources}/concert.qtr").Replace("FOLDER", studio.Folder.Root)
            .Replace("LIBRARY", Repository.PathOf("dist/RealtimeAnalysis.clap")));
        studio.Run("clang", "-shared", "-fPIC", "-o", sequencer, $"{Sources}/sequencer.c").Succeeded();
        studio.StartScreen("1440x900");
        studio.StartJack();
        studio.Run("jack_bufsize", "4096").Succeeded();
        string home = studio.Folder.Root;
        return studio.Start(
            "env", $"HOME={home}", $"XDG_CONFIG_HOME={home}", $"LD_PRELOAD={sequencer}", "qtractor", project);
    }

    private string FindWindow(string title) =>
        studio.Run("xdotool", "search", "--onlyvisible", "--name", title).Output.Split('\n')[0];

    /// <summary>Whether Keys' triad has this third, beside the effect's just one.</summary>
    private bool Sounds(double thirdCents)
    {
        float[] sound = studio.Record("Qtractor:Master/out_1", 1);
        try
        {
            return Has(60, 4, thirdCents) && Has(54, 4, JustThirdCents) && Has(54, 7, Signals.Cents(3 / 2.0));
        }
        catch (InvalidOperationException)
        {
            // A note does not sound yet.
            return false;
        }

        bool Has(int root, int steps, double cents) => Math.Abs(CentsOf(root + steps) - CentsOf(root) - cents) < 0.5;

        double CentsOf(int key) => (100 * key) + Signals.CentsNear(sound, 48000, key);
    }
}
