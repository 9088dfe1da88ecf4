namespace RealtimeAnalysis.Benchmarks;

/// <summary>Prints each figure beside its target.</summary>
internal static class Report
{
    public static int Misses { get; private set; }

    public static void Figure(string name, double value, string unit, string verdict = "") => Console.WriteLine($"  {name,-68}{value,10:0.00} {unit,-3} {verdict}".TrimEnd());

    public static void AtMost(string name, double value, string unit, double most) => Figure(name, value, unit, Judge(value <= most, $"at most {most}"));

    public static void AtLeast(string name, double value, string unit, double least) => Figure(name, value, unit, Judge(value >= least, $"at least {least}"));

    private static string Judge(bool isMet, string target)
    {
        Misses += isMet ? 0 : 1;
        return isMet ? target : $"{target}: MISSED";
    }
}
