using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>
/// Has a compressed file decoded by another process. FFmpeg writes its complaints to standard error, and a damaged file whose
/// channels change can crash it; neither must reach the user or end a batch. The other process writes the rate and the channels,
/// then blocks that each give their frames and the position in the file, and last a block of no frames and what was wrong.
/// </summary>
internal sealed class IsolatedDecoder : IAudioDecoder
{
    private const int BlockSamples = 1 << 14;

    private readonly Process process;
    private readonly BinaryReader replies;
    private readonly Stream file;
    private int framesLeft;
    private bool hasEnded;

    private IsolatedDecoder(Process process, FileStream file)
    {
        (this.process, this.file) = (process, file);
        process.BeginErrorReadLine();
        replies = new BinaryReader(process.StandardOutput.BaseStream);
        try
        {
            (SampleRate, Channels) = (replies.ReadInt32(), replies.ReadInt32());
            _ = Channels > 0 ? 0 : throw new InvalidDataException(replies.ReadString());
        }
        catch (Exception failure) when (failure is EndOfStreamException or InvalidDataException)
        {
            Dispose();
            throw failure as InvalidDataException ?? new InvalidDataException("the file is so damaged that its decoder failed", failure);
        }
    }

    /// <summary>A program and its arguments that call <see cref="Serve"/> on a path. Without one, FFmpeg runs in this process.</summary>
    public static string[]? Command { get; set; }

    public int SampleRate { get; }

    public int Channels { get; }

    public string? Damage { get; private set; }

    /// <summary>Null if the system will not start the program, as when an upgrade has removed it.</summary>
    /// <param name="file">Only its position is set, to show the progress.</param>
    public static IsolatedDecoder? Start(string[] command, FileStream file)
    {
        ProcessStartInfo start = new(command[0], [.. command[1..], file.Name])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        try
        {
            return Process.Start(start) is { } process ? new IsolatedDecoder(process, file) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>The other process's side.</summary>
    public static void Serve(string path, Stream output)
    {
        using BinaryWriter replies = new(output);
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1 << 16);
        IAudioDecoder decoder;
        try
        {
            decoder = Decoders.Open(file, isolation: null);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or DllNotFoundException)
        {
            replies.Write(0L);
            replies.Write(failure is DllNotFoundException ? "the library soundflow-ffmpeg, which belongs beside rta, is missing or too new for this system" : failure.Message);
            return;
        }

        replies.Write(decoder.SampleRate);
        replies.Write(decoder.Channels);
        float[] block = new float[BlockSamples - (BlockSamples % decoder.Channels)];
        for (int frames; (frames = decoder.Read(block)) > 0;)
        {
            replies.Write((file.Position << 16) | (uint)frames);
            replies.Write(MemoryMarshal.AsBytes(block.AsSpan(0, frames * decoder.Channels)));
        }

        replies.Write(0L);
        replies.Write(decoder.Damage ?? "");
    }

    public int Read(Span<float> interleaved)
    {
        try
        {
            if (framesLeft == 0 && !hasEnded)
            {
                long header = replies.ReadInt64();
                (framesLeft, file.Position, hasEnded) = ((ushort)header, header >> 16, header == 0);
                Damage = hasEnded && replies.ReadString() is [_, ..] damage ? damage : null;
            }

            int frames = Math.Min(framesLeft, interleaved.Length / Channels);
            replies.BaseStream.ReadExactly(MemoryMarshal.AsBytes(interleaved[..(frames * Channels)]));
            framesLeft -= frames;
            return frames;
        }
        catch (EndOfStreamException)
        {
            (framesLeft, hasEnded, Damage) = (0, true, "the recording is so damaged that its decoder failed");
            return 0;
        }
    }

    public void Dispose()
    {
        process.Kill();
        replies.Dispose();
        process.Dispose();
    }
}
