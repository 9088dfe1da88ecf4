using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin;

/// <summary>One of the library's plugins. DAW projects store its ids, so they must stay.</summary>
internal sealed record Product(EngineRole Role, string Name, string Description, Guid Vst3Id, string Vst3Categories, string ClapId, string[] ClapFeatures)
{
    public const string Vendor = "RealtimeAnalysis";

    public static readonly string Version = typeof(Product).Assembly.GetName().Version?.ToString(3) ?? "";

    public static readonly Product[] All =
    [
        new(
            EngineRole.Effect, "RealtimeAnalysis", "Measures roughness and chroma, and retunes notes to just intonation",
            new Guid("6B1D3F52-9A47-4C08-B5E3-52544145FF01"), "Fx|Analyzer", "realtimeanalysis.effect", ["audio-effect", "note-effect", "analyzer", "stereo", "mono"]),
        new(
            EngineRole.Instrument, "RealtimeAnalysis Keys", "Plays in just intonation, and follows the band",
            new Guid("6B1D3F52-9A47-4C08-B5E3-52544145FF02"), "Instrument|Synth", "realtimeanalysis.keys", ["instrument", "synthesizer", "stereo"]),
    ];

    public bool IsEffect => Role == EngineRole.Effect;

    public string AudioInputName => IsEffect ? "Input" : "Side chain";
}
