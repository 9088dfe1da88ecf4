using System.Text.Json.Serialization;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Probing;

/// <summary>What the second process is to do: list a file's instruments, or try the one with an id.</summary>
internal sealed record ProbeRequest(string Path, string? Id = null, TuningWay? Way = null);

/// <summary>What it found, or why it found nothing.</summary>
internal sealed record ProbeReport(InstrumentInfo[]? Instruments = null, Finding? Finding = null, string? Fault = null);

[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
[JsonSerializable(typeof(ProbeRequest))]
[JsonSerializable(typeof(ProbeReport))]
internal sealed partial class ProbeJson : JsonSerializerContext;
