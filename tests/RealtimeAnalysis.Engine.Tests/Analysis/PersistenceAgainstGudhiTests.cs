using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Tests.Analysis;

[Trait("Needs", "tools")]
public class PersistenceAgainstGudhiTests
{
    [Fact]
    public void RandomHeightsWithTiesGiveTheSameDiagrams()
    {
        var random = new Random(12);
        int[] levels = [2, 3, 5, 12, 1_000_000];
        double[][] cases = [.. Enumerable.Range(0, 3000).Select(n => Enumerable.Range(0, 12).Select(_ => (double)random.Next(levels[n % levels.Length])).ToArray())];
        string expected = Tool.Run("/usr/bin/python3", [Repository.PathOf("tests/Support/gudhi_diagrams.py")], string.Join('\n', cases.Select(heights => string.Join(' ', heights)))).Succeeded();
        Assert.Equal(expected.TrimEnd().Split('\n'), cases.Select(Describe));
    }

    [Theory]
    [InlineData("8 0 0 0 8 0 0 8 0 0 0 0", "0,inf | 0,inf 0,inf | 8,inf")]
    [InlineData("0 1 2 9 9 9 9 9 9 9 9 9", "0,inf 1,9 2,9 | 9,inf 9,inf | 9,inf")]
    [InlineData("9 8 7 1 1 1 1 1 1 1 1 1", "1,inf | 1,7 1,8 1,inf 1,inf | 9,inf")]
    public void KnownHeightsInEveryTransposition(string heights, string expected)
    {
        double[] values = [.. heights.Split(' ').Select(double.Parse)];
        Assert.All(Enumerable.Range(0, 12), shift => Assert.Equal(expected, Describe([.. values[shift..], .. values[..shift]])));
    }

    private static string Describe(double[] heights)
    {
        var diagrams = TonnetzPersistence.Compute(heights);
        return string.Join(" | ", Enumerable.Range(0, 3).Select(degree =>
            string.Join(' ', diagrams[degree].ToArray().Select(point => $"{point.Birth},{point.Death}".Replace("Infinity", "inf")))));
    }
}
