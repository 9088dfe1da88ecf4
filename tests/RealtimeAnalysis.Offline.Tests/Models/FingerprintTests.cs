using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Offline.Tests.Models;

public class FingerprintTests
{
    [Fact]
    [Trait("Needs", "tools")]
    public void BottleneckDistancesEqualGudhis()
    {
        const string Gudhi = """
            import sys, gudhi
            for line in sys.stdin:
                a, b = ([tuple(map(float, point.split(","))) for point in side.split()] for side in line.split("|"))
                print(min(gudhi.bottleneck_distance(a, b, 0), 1e9))
            """;
        Random random = new(1);
        (PersistencePoint[] A, PersistencePoint[] B)[] pairs = [.. Enumerable.Range(0, 1000).Select(pair =>
            (Diagram(pair % 3, pair), Diagram(pair % 50 == 0 ? 3 : pair % 3, pair)))];
        string lines = string.Concat(pairs.Select(pair => $"{Text(pair.A)}|{Text(pair.B)}\n"));
        Assert.Equal(
            Tool.Run("/usr/bin/python3", ["-c", Gudhi], lines).Succeeded().Split('\n')[..^1].Select(double.Parse),
            pairs.Select(pair => Math.Min(BottleneckDistance.Between(pair.A, pair.B), 1e9)),
            (a, b) => Math.Abs(a - b) < 1e-12);

        // Every other pair lies on a coarse grid, to make ties.
        PersistencePoint[] Diagram(int lasting, int pair) => [.. Enumerable.Range(0, lasting + random.Next(14)).Select(point =>
        {
            double birth = pair % 2 == 0 ? random.Next(6) : random.NextDouble(), life = pair % 2 == 0 ? random.Next(1, 6) : random.NextDouble();
            return new PersistencePoint(birth, point < lasting ? double.PositiveInfinity : birth + life);
        })];

        static string Text(PersistencePoint[] diagram) => string.Join(' ', diagram.Select(point => $"{point.Birth},{point.Death}"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void EachMergeJoinsTheNearestClustersOnAverage(int gridSteps)
    {
        Random random = new(2);
        (double X, double Y)[] points = [.. Enumerable.Range(0, 40).Select(_ => gridSteps > 0 ? (random.Next(gridSteps), random.Next(gridSteps)) : (random.NextDouble(), random.NextDouble()))];
        double[][] distances = [.. points.Select(a => points.Select(b => double.Hypot(a.X - b.X, a.Y - b.Y)).ToArray())];
        Dictionary<int, int[]> open = Enumerable.Range(0, 40).ToDictionary(piece => piece, piece => new[] { piece });
        Merge[] merges = Clustering.Cluster(distances);
        foreach ((int step, Merge merge) in merges.Index())
        {
            Assert.Equal(open.Keys.SelectMany(a => open.Keys.Where(b => b > a).Select(b => Mean(a, b))).Min(), merge.Distance, 1e-12);
            Assert.Equal(Mean(merge.Left, merge.Right), merge.Distance, 1e-12);
            open[40 + step] = [.. open[merge.Left], .. open[merge.Right]];
            Assert.Equal(open[40 + step].Length, merge.Size);
            open.Remove(merge.Left);
            open.Remove(merge.Right);
        }

        Assert.Equal(Assert.Single(open.Values), Clustering.LeafOrder(merges));

        double Mean(int a, int b) => open[a].SelectMany(from => open[b].Select(to => distances[from][to])).Average();
    }
}
