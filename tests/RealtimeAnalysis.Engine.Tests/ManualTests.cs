using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Tests;

public class ManualTests
{
    [Fact]
    public void EachParameterIsListedAsItIs()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/parameters.md"));
        foreach (Parameter parameter in Parameters.All)
        {
            (string values, string chosen) = parameter.Choices is [_, ..] choices
                ? (string.Join(", ", choices), choices[(int)parameter.Default])
                : ($"{parameter.Minimum} to {parameter.Maximum} {parameter.Unit}".TrimEnd(), $"{parameter.Default}");
            Assert.Contains($"| {(int)parameter.Id} | `{parameter.Key}` | {parameter.Name} | {values} | {chosen} |", page);
        }
    }
}
