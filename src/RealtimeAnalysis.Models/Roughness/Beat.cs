namespace RealtimeAnalysis.Models.Roughness;

/// <summary>Two partials near enough to be heard as one that throbs.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
/// <param name="Hertz">Half way between the two.</param>
/// <param name="PerSecond">The beats in a second, which is the hertz between them.</param>
/// <param name="Depth">The share of its crest by which the amplitude dips: 1 when the two are equal.</param>
public readonly record struct Beat(float Hertz, float PerSecond, float Depth);
