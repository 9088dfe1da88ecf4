using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace RealtimeAnalysis.Benchmarks.Peers;

/// <summary>Peers in other languages. Each times itself and prints its microseconds a call.</summary>
internal static class Script
{
    public static double Essentia(float[] audio) =>
        Run("node", [Repository.PathOf("tests/RealtimeAnalysis.Benchmarks/Peers/essentia-hop.js")], MemoryMarshal.AsBytes(audio.AsSpan()));

    public static double Gudhi(IEnumerable<double[]> heights) =>
        Run("/usr/bin/python3", [Repository.PathOf("tests/Support/gudhi_diagrams.py"), "--time"], Encoding.ASCII.GetBytes(string.Join('\n', heights.Select(row => string.Join(' ', row)))));

    private static double Run(string program, string[] arguments, ReadOnlySpan<byte> input)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true });
        process.StandardInput.BaseStream.Write(input);
        process.StandardInput.Close();
        return double.Parse(process.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
    }
}
