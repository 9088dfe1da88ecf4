using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Benchmarks;

internal static unsafe partial class Timing
{
    private const int ThreadCpuClock = 3;

    /// <summary>The processor time that this thread has had, which leaves out waits for other programs.</summary>
    public static double ThreadMicroseconds()
    {
        long* time = stackalloc long[2];
        _ = clock_gettime(ThreadCpuClock, time);
        return (time[0] * 1e6) + (time[1] * 1e-3);
    }

    /// <summary>Each job's median microseconds a call. The jobs take turns, so that a busy moment slows them all.</summary>
    /// <param name="jobs">Each is called with the numbers from 0 to <paramref name="calls"/>.</param>
    public static double[] Race(int calls, params Action<int>[] jobs)
    {
        double[][] rounds = [.. Enumerable.Range(0, 11).Select(_ => Array.ConvertAll(jobs, job => Time(calls, job)))];
        return [.. jobs.Select((_, job) => Quantile(rounds.Select(round => round[job]), 0.5))];
    }

    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)Math.Ceiling(share * (sorted.Length - 1))];
    }

    private static double Time(int calls, Action<int> job)
    {
        double start = ThreadMicroseconds();
        for (int call = 0; call < calls; call++)
        {
            job(call);
        }

        return (ThreadMicroseconds() - start) / calls;
    }

    [LibraryImport("libc")]
    [SuppressGCTransition]
    private static partial int clock_gettime(int clock, long* time);
}
