namespace RealtimeAnalysis.Models.Expectation;

/// <summary>A pitch and its salience.</summary>
/// <param name="Cents">Above any pitch, the same for all tones that are compared.</param>
/// <param name="Weight">How likely it is to be heard; not negative.</param>
/// <remarks>A plain value, which any thread may keep.</remarks>
public readonly record struct Tone(double Cents, double Weight = 1);
