using MathNet.Numerics.LinearAlgebra;

namespace RealtimeAnalysis.Offline.Tests.Models;

/// <summary>Why partials are resolved by our own linear algebra: files get the analysis of the audio thread.</summary>
public class MathNetTests
{
    [Fact]
    public void MathNetAllocatesForEachSmallSystemThatItSolves()
    {
        Matrix<float> normal = Matrix<float>.Build.RandomPositiveDefinite(3, seed: 1);
        Vector<float> known = Vector<float>.Build.Dense(3, 1), solution = known.Clone();
        Assert.All<Action>([() => normal.Solve(known, solution), () => normal.Evd()], solve =>
        {
            solve();
            long before = GC.GetAllocatedBytesForCurrentThread();
            solve();
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 100, long.MaxValue);
        });
    }
}
