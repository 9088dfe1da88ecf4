namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>The solver's prices, in cents of impurity.</summary>
internal static class K
{
    public const float Drift = 0.01f, Price = 12, Again = 4, PerCent = 0.02f, Lean = 2, Mem = 0.95f, Ped = 0.6f, PedPrice = 4;
}
