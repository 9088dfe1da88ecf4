using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RealtimeAnalysis.Abi.Editor;

/// <summary>What the frame and the window's process tell each other. Each field has one writer.</summary>
public struct EditorHeader
{
    /// <summary>The frame's: its size in pixels, a sign of life, the last picture shown, and inputs so far.</summary>
    public volatile int Width, Height, FrameBeat, Shown, InputsWritten;

    /// <summary>The frame's.</summary>
    public volatile bool MustEnd;

    /// <summary>The window's: its picture's size, a sign of life, pictures so far, and inputs taken.</summary>
    public volatile int PictureWidth, PictureHeight, WindowBeat, Drawn, InputsRead;

    /// <summary>The window's.</summary>
    public volatile bool WantsKeys, WantsOwnWindow, IsRecording;
}

/// <summary>
/// The memory that a plugin's frame shares with the process that draws its editor: pixels one way, and input the other.
/// Neither side ever waits for the other, which a window reparented into the DAW's would make it do on Windows. It has
/// no file, so even a crash leaves nothing behind. One thread on each side.
/// </summary>
public sealed unsafe partial class EditorSurface : IDisposable
{
    public const int MostWidth = 3840, MostHeight = 2160;

    /// <summary>The descriptor that the window's process inherits under Linux.</summary>
    public const int InheritedFile = 3;

    // Past this many waiting inputs, later ones are dropped: the window has hung.
    private const int InputCapacity = 1024;
    private const int InputsOffset = 256, PixelsOffset = 32768;
    private const long Bytes = PixelsOffset + (4L * MostWidth * MostHeight);
    private const uint ClosesOnExec = 1;

    private static int made;

    private readonly MemoryMappedFile memory;
    private readonly MemoryMappedViewAccessor view;
    private readonly byte* start;

    private EditorSurface(string name, MemoryMappedFile memory, int file)
    {
        (Name, File, this.memory, view) = (name, file, memory, memory.CreateViewAccessor(0, Bytes));
        start = (byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle();
    }

    /// <summary>What <see cref="Open"/> takes.</summary>
    public string Name { get; }

    /// <summary>The descriptor to hand on, or -1 on Windows.</summary>
    public int File { get; }

    public ref EditorHeader Header => ref *(EditorHeader*)start;

    /// <summary>Blue, green, red and alpha, in rows from the top with no gaps.</summary>
    public byte* Pixels => start + PixelsOffset;

    /// <summary>Within what the memory holds, whatever the other side wrote.</summary>
    public (int Width, int Height) PictureSize =>
        (Math.Clamp(Header.PictureWidth, 0, MostWidth), Math.Clamp(Header.PictureHeight, 0, MostHeight));

    private EditorInput* Inputs => (EditorInput*)(start + InputsOffset);

    public static EditorSurface Create()
    {
        string name = $"rta-editor-{Environment.ProcessId}-{Interlocked.Increment(ref made)}";
        return OperatingSystem.IsWindows()
            ? new EditorSurface(name, MemoryMappedFile.CreateNew(name, Bytes), -1)
            : Map(name, memfd_create(name, ClosesOnExec), capacity: Bytes);
    }

    public static EditorSurface Open(string name) => OperatingSystem.IsWindows()
        ? new EditorSurface(name, MemoryMappedFile.OpenExisting(name), -1)
        : Map(name, InheritedFile, capacity: 0);

    public void Send(in EditorInput input)
    {
        int written = Header.InputsWritten;
        if ((uint)(written - Header.InputsRead) < InputCapacity)
        {
            Inputs[(uint)written % InputCapacity] = input;
            Header.InputsWritten = written + 1;
        }
    }

    public bool TryReceive(out EditorInput input)
    {
        int read = Header.InputsRead;
        bool hasCome = read != Header.InputsWritten;
        input = hasCome ? Inputs[(uint)read % InputCapacity] : default;
        Header.InputsRead = hasCome ? read + 1 : read;
        return hasCome;
    }

    public void Dispose()
    {
        view.Dispose();
        memory.Dispose();
    }

    private static EditorSurface Map(string name, int file, long capacity)
    {
        SafeFileHandle handle = file >= 0 ? new(file, ownsHandle: true) : throw new IOException("No shared memory.");
        const MemoryMappedFileAccess Access = MemoryMappedFileAccess.ReadWrite;
        var memory = MemoryMappedFile.CreateFromFile(handle, null, capacity, Access, HandleInheritability.None, false);
        return new EditorSurface(name, memory, file);
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int memfd_create(string name, uint flags);
}
