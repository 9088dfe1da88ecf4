using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;
using RealtimeAnalysis.Instruments.Plugins;

namespace RealtimeAnalysis.Live.Display;

/// <summary>
/// Standard output or error on Windows, taking UTF-8 as on other systems. A console shows it whatever its code page.
/// Unlike .NET's own stream, it fails when a pipe's reader has gone. Writing does not allocate.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe partial class WindowsOutput : Stream
{
    private const string Kernel = "kernel32.dll";
    private const int StandardError = -12;

    private readonly nint handle;
    private readonly Decoder? consoleDecoder;

    private WindowsOutput(nint handle)
    {
        this.handle = handle;
        if (GetConsoleMode(handle, out _) != 0)
        {
            consoleDecoder = Encoding.UTF8.GetDecoder();
        }
    }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static Stream OpenOutput() => new WindowsOutput(StandardOutput.WindowsHandle);

    public static Stream OpenError() => new WindowsOutput(GetStdHandle(StandardError));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        // A process that was started with no console has no handle.
        while (!buffer.IsEmpty && handle is not (0 or -1))
        {
            int taken = consoleDecoder is null ? WriteBytes(buffer) : WriteText(consoleDecoder, buffer);
            buffer = taken > 0 ? buffer[taken..] : throw new IOException("The output has closed.");
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private int WriteBytes(ReadOnlySpan<byte> bytes) =>
        WriteFile(handle, bytes, bytes.Length, out int written, null) != 0 ? written : 0;

    private int WriteText(Decoder decoder, ReadOnlySpan<byte> bytes)
    {
        const int Capacity = 2048;
        char* text = stackalloc char[Capacity];
        decoder.Convert(bytes, new Span<char>(text, Capacity), flush: false, out int taken, out int length, out _);
        return length == 0 || WriteConsoleW(handle, text, length, out _, null) != 0 ? taken : 0;
    }

    [LibraryImport(Kernel)]
    private static partial nint GetStdHandle(int stream);

    [LibraryImport(Kernel)]
    private static partial int GetConsoleMode(nint console, out uint mode);

    [LibraryImport(Kernel)]
    private static partial int WriteFile(
        nint file, ReadOnlySpan<byte> bytes, int count, out int written, void* overlapped);

    [LibraryImport(Kernel)]
    private static partial int WriteConsoleW(nint console, char* text, int length, out int written, void* reserved);
}
