namespace RealtimeAnalysis.Models.Tonnetz;

/// <summary>A piece, loop or void of the Tonnetz, and the heights between which it exists.</summary>
/// <param name="Birth">The height at which it appears.</param>
/// <param name="Death">The height at which it is joined or filled; positive infinity for never.</param>
/// <remarks>A plain value, which any thread may keep.</remarks>
public readonly record struct PersistencePoint(double Birth, double Death);
