using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Probing;

/// <summary>
/// Has a second process scan or try a plugin, so that one that crashes or hangs takes only that process along. The two
/// talk through files, since plugins print what they like.
/// </summary>
/// <param name="command">The program and arguments that lead to <see cref="ProbeProcess.Serve"/>.</param>
internal sealed class Probe(string[] command)
{
    public const string RequestFile = "request", StateFile = "state", ReportFile = "report", PulseFile = "pulse";

    /// <summary>How long a plugin may take to load, or over one test note. A large sampler can need more.</summary>
    public static TimeSpan Patience => TimeSpan.FromSeconds(
        double.TryParse(
            Environment.GetEnvironmentVariable("RTA_PLUGIN_SECONDS"), CultureInfo.InvariantCulture, out double given)
            && given is > 0 and <= 3600 ? given : 20);

    /// <summary>Called again and again during a wait, and takes a little time. False gives up.</summary>
    public Func<bool>? WhileWaiting { get; init; }

    /// <summary>Only its timestamps are used, which setting the system's clock does not move.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <exception cref="InvalidDataException">The cause is in words. A hang has a TimeoutException inside.</exception>
    public InstrumentInfo[] Scan(string path) => Ask(new ProbeRequest(path), default, "scanned").Instruments!;

    /// <inheritdoc cref="Scan"/>
    /// <param name="state">Empty for the sound that it starts with.</param>
    /// <param name="way">To measure and take, whatever is best.</param>
    public Finding Try(InstrumentInfo instrument, ReadOnlySpan<byte> state, TuningWay? way) =>
        Ask(new ProbeRequest(instrument.Path, instrument.Id, way), state, "tried").Finding!;

    private ProbeReport Ask(ProbeRequest request, ReadOnlySpan<byte> state, string done)
    {
        string? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory("rta-probe-").FullName;
            byte[] asked = JsonSerializer.SerializeToUtf8Bytes(request, ProbeJson.Default.ProbeRequest);
            File.WriteAllBytes(Path.Combine(folder, RequestFile), asked);
            File.WriteAllBytes(Path.Combine(folder, StateFile), state);
            Run(folder, done);
            string answer = Path.Combine(folder, ReportFile);
            ProbeReport report = File.Exists(answer)
                ? JsonSerializer.Deserialize(File.ReadAllBytes(answer), ProbeJson.Default.ProbeReport)!
                : throw new InvalidDataException($"it crashed while it was {done}");
            return report.Fault is null ? report : throw new InvalidDataException(report.Fault);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or Win32Exception)
        {
            throw new InvalidDataException($"it could not be {done}: {failure.Message}", failure);
        }
        finally
        {
            Remove(folder);
        }
    }

    private static void Remove(string? folder)
    {
        try
        {
            if (folder is not null)
            {
                Directory.Delete(folder, recursive: true);
            }
        }
        catch (IOException)
        {
            // On Windows a process that is still dying holds its files.
        }
    }

    private void Run(string folder, string done)
    {
        ProcessStartInfo start = new(command[0], [.. command[1..], folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        using Process child = Process.Start(start)!;
        child.BeginOutputReadLine();
        child.BeginErrorReadLine();
        FileInfo pulse = new(Path.Combine(folder, PulseFile));
        (TimeSpan patience, long beats, long lastSign) = (Patience, 0, Time.GetTimestamp());
        while (!child.WaitForExit(WhileWaiting is null ? 50 : 0))
        {
            // One that is slow, but plays on, does not hang.
            pulse.Refresh();
            if (pulse.Exists && pulse.Length != beats)
            {
                (beats, lastSign) = (pulse.Length, Time.GetTimestamp());
            }

            bool isLate = Time.GetElapsedTime(lastSign) > patience;
            if (isLate || WhileWaiting?.Invoke() == false)
            {
                child.Kill(entireProcessTree: true);
                child.WaitForExit(1000);
                throw isLate
                    ? new InvalidDataException(
                        $"it hung for {patience.TotalSeconds:0.#} s while it was {done}; "
                            + "if it is only slow, set RTA_PLUGIN_SECONDS higher",
                        new TimeoutException())
                    : new OperationCanceledException();
            }
        }
    }
}
