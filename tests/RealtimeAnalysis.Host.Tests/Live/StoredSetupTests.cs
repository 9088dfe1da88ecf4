using System.Text;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The file from which a start with no options is as it was left.</summary>
public sealed class StoredSetupTests : IDisposable
{
    private static readonly string Fixture = File.ReadAllText(Repository.PathOf("tests/fixtures/live-1.json"));

    private readonly ScratchFolder folder = new();
    private readonly StoredFile<StoredSetup> file;

    public StoredSetupTests() => file = StoredSetup.FileIn(folder.Root);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("iso-8859-1", true)]
    public void TheVersion1FixtureOpensAsAnyEditorSavesIt(string encoding, bool isEdited)
    {
        string text = isEdited ? "// mine\r\n" + Fixture.ReplaceLineEndings("\r\n") : Fixture;
        File.WriteAllText(file.Path, text, isEdited ? Encoding.GetEncoding(encoding) : new UTF8Encoding());
        using AudioEngine engine = new(EngineRole.Instrument);
        LiveOptions expected = new()
        {
            Audio = AudioChoice.System,
            IsExclusive = true,
            BlockFrames = 128,
            AudioIn = PortChoice.None,
            AudioOut = new PortChoice(["Bühne"]),
            MidiOut = new PortChoice(["Rack Synth"]),
        };
        file.Load().ApplyTo(engine);
        Assert.Equal(expected, file.Load().DevicesIn(new LiveOptions()));
        Assert.Equal((432.5f, -7.5f), (engine.GetParameter(ParameterId.ConcertPitch), engine.SynthesizerOffsetCents));
        Assert.Equal("Überlauf 19", engine.Settings.Tables.ScalaName.ToString());
        InstrumentChoice organ = new("/opt/Orgel.clap", "org.example.orgel", TuningWay.Copies, 2.5, 8);
        Assert.Equal(organ, file.Load().Instrument);

        file.Save(StoredSetup.Of(expected, engine, organ));
        Assert.Equal(organ, file.Load().Instrument);
        using AudioEngine next = new(EngineRole.Instrument);
        file.Load().ApplyTo(next);
        Assert.Equal(expected, file.Load().DevicesIn(new LiveOptions()));
        Assert.Equal(engine.SaveState(), next.SaveState());
    }

    [Theory]
    [InlineData("}", "")]
    [InlineData("\"version\": 1,", "")]
    [InlineData("128", "7")]
    [InlineData("2.5", "0")]
    [InlineData("-7.5", "700")]
    [InlineData("\"System\"", "\"Gramophone\"")]
    [InlineData("\"none\"", "null")]
    [InlineData("\"midiIn\": [],", "")]
    [InlineData("\"UlRBU", "\"AAAAA")]
    public void ADamagedFileIsKeptAsideAndSaidSo(string part, string damage)
    {
        string text = Fixture.Replace(part, damage);
        File.WriteAllText(file.Path, text);
        Assert.Null(file.Load());
        string kept = Assert.Single(Directory.GetFiles(folder.Root));
        Assert.Equal((text, true), (File.ReadAllText(kept), file.IsWritable));
        Assert.Matches($"is damaged .* kept as .*{Path.GetFileName(kept)}", file.Trouble);
    }

    [Fact]
    public void ADamagedPresetSaysWhere()
    {
        string whole = File.ReadAllText(Repository.PathOf("tests/fixtures/preset-2.rtapreset"));
        File.WriteAllText(file.Path, whole.Replace("\"copies\": 12", "\"copies\": \"many\""));
        var refusal = Assert.Throws<InputException>(() => StoredPreset.Read(file.Path));
        Assert.EndsWith("(at instrument.copies)", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ANewerFileIsLeftAsItIs()
    {
        File.WriteAllText(file.Path, """{"version": 2, "audio": {"kind": "new"}}""");
        Assert.Null(file.Load());
        Assert.Equal((file.Path, false), (Assert.Single(Directory.GetFiles(folder.Root)), file.IsWritable));
        Assert.Contains("newer release", file.Trouble);
    }

    [Fact]
    public void ThePlayerOfADigitalPianoIsToldWhyItsKeysAreNotHeard()
    {
        PortLists keys = new(["Stage Piano MIDI In"], []), sound = new([], ["Stage Piano MIDI Out"]);
        Assert.Contains("choose Stage Piano MIDI In as Keyboard", DeviceNews.OfMidi(PortChoice.Usual, keys, sound));
        Assert.StartsWith("No keyboard", DeviceNews.OfMidi(PortChoice.None, keys, sound), StringComparison.Ordinal);
    }

    [Fact]
    public void ARememberedPortIsFoundUnderTodaysNumbers() => Assert.Equal(
        ["Keys:Keys MIDI 1 28:0", "FLUID Synth (977):Synth input port (977:0) 129:0"],
        new PortChoice(["Keys:Keys MIDI 1 24:0", "FLUID Synth (41):Synth input port (41:0) 128:0"]).Among(
            ["Keys:Keys MIDI 2 28:1", "Keys:Keys MIDI 1 28:0", "FLUID Synth (977):Synth input port (977:0) 129:0"]));
}
