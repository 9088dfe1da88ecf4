using System.Text.Json;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The kernels' portable forms, which a processor with no AVX runs in the .NET tool.</summary>
[Trait("Needs", "tools")]
public sealed class PlainProcessorTests : IDisposable
{
    private readonly Studio studio = new();

    public void Dispose() => studio.Dispose();

    [Theory]
    [InlineData("resolved")]
    [InlineData("plain")]
    public void WithNoAvxARecordingReadsTheSame(string partials)
    {
        string chord = Sound.Write(studio.PathOf("chord.wav"), 48_000, Signals.Tones(48_000, 1, 261.63, 329.63, 392));
        double[] usual = Analyze();
        studio.Variables["DOTNET_EnableAVX"] = "0";
        double[] portable = Analyze();
        Assert.Equal(usual, portable, (a, b) => Math.Abs(a - b) < 1e-3);

        // With no fused multiply-add the last digits differ, which shows that the other code ran.
        Assert.NotEqual(usual, portable);

        double[] Analyze()
        {
            string json =
                studio.Run(Repository.JitRta, "analyze", chord, "--json", "--partials", partials).Succeeded();
            return [.. JsonElement.Parse(json).GetProperty("frames").EnumerateArray().SelectMany(frame =>
                frame.GetProperty("chroma").EnumerateArray().Append(frame.GetProperty("roughness")))
                .Select(number => number.GetDouble())];
        }
    }
}
