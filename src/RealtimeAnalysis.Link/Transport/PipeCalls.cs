using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>Windows' functions for overlapped pipes of bytes.</summary>
[SupportedOSPlatform("windows")]
internal static unsafe partial class PipeCalls
{
    /// <summary>Error codes.</summary>
    public const int Success = 0, NotFound = 2, Busy = 231, Closing = 232;
    public const int AlreadyConnected = 535, Incomplete = 996, Pending = 997;

    /// <summary>What a pipe holds each way.</summary>
    public const int BufferBytes = 1 << 16;

    private const string Kernel = "kernel32.dll";
    private const uint Overlapped = 0x4000_0000;
    private const nint Invalid = -1;

    public static int ErrorOf(int result) => result != 0 ? Success : Marshal.GetLastPInvokeError();

    /// <param name="isFirst">Fails if the name is taken.</param>
    public static bool TryCreate(string name, bool isFirst, out nint pipe)
    {
        const uint Duplex = 3, FirstInstance = 0x8_0000, RejectsRemoteClients = 8, AnyNumber = 255;
        SecurityAttributes security = new(sizeof(SecurityAttributes), PipeSecurity.OnlyThisUser, IsInherited: 0);
        uint mode = Duplex | Overlapped | (isFirst ? FirstInstance : 0);

        // With no descriptor, everyone could read.
        pipe = security.Descriptor == 0 ? Invalid
            : CreateNamedPipeW(name, mode, RejectsRemoteClients, AnyNumber, BufferBytes, BufferBytes, 0, &security);
        return pipe != Invalid;
    }

    public static bool TryOpen(string name, out nint pipe, out int error)
    {
        const uint ReadAndWrite = 0xC000_0000, Existing = 3, ServerMayNotImpersonate = 0x11_0000;
        pipe = CreateFileW(name, ReadAndWrite, 0, 0, Existing, Overlapped | ServerMayNotImpersonate, 0);
        error = Marshal.GetLastPInvokeError();
        return pipe != Invalid;
    }

    public static void Close(nint pipe) => _ = CloseHandle(pipe);

    [LibraryImport(Kernel, SetLastError = true)]
    public static partial int ConnectNamedPipe(nint pipe, NativeOverlapped* overlapped);

    [LibraryImport(Kernel)]
    public static partial int PeekNamedPipe(
        nint pipe, byte* bytes, int capacity, int* read, out int available, int* left);

    [LibraryImport(Kernel, SetLastError = true)]
    public static partial int ReadFile(nint pipe, byte* bytes, int count, int* read, NativeOverlapped* overlapped);

    [LibraryImport(Kernel, SetLastError = true)]
    public static partial int WriteFile(nint pipe, byte* bytes, int count, int* written, NativeOverlapped* overlapped);

    [LibraryImport(Kernel, SetLastError = true)]
    public static partial int GetOverlappedResult(nint pipe, NativeOverlapped* overlapped, out int count, int waits);

    [LibraryImport(Kernel)]
    public static partial int CancelIoEx(nint pipe, NativeOverlapped* overlapped);

    [LibraryImport(Kernel, StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint CreateNamedPipeW(
        string name, uint openMode, uint pipeMode, uint instances, int outBytes, int inBytes, uint timeOut,
        SecurityAttributes* security);

    [LibraryImport(Kernel, SetLastError = true, StringMarshalling = StringMarshalling.Utf16)]
    private static partial nint CreateFileW(
        string name, uint access, uint sharing, nint security, uint disposition, uint flags, nint template);

    [LibraryImport(Kernel)]
    private static partial int CloseHandle(nint handle);

    private readonly record struct SecurityAttributes(int Size, nint Descriptor, int IsInherited);
}
