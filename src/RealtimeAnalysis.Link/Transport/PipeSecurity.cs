using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>
/// Who may open a pipe, and whose it is. It goes by the user and not by the token's default owner, so a DAW that was
/// started as administrator still meets an ordinary window.
/// </summary>
[SupportedOSPlatform("windows")]
internal static unsafe partial class PipeSecurity
{
    private const string Security = "advapi32.dll";

    private static readonly string? User = FindUser();

    /// <summary>A security descriptor that lasts as long as the process; 0 if none could be made.</summary>
    public static nint OnlyThisUser { get; } = User is not null
        && ConvertStringSecurityDescriptorToSecurityDescriptorW(
            $"O:{User}D:P(A;;FA;;;{User})", 1, out nint made, null) != 0
        ? made
        : 0;

    public static bool IsThisUsers(nint pipe)
    {
        const int KernelObject = 6, OwnerInformation = 1;
        if (GetSecurityInfo(
            pipe, KernelObject, OwnerInformation, out nint owner, null, null, null, out nint descriptor) != 0)
        {
            return false;
        }

        bool isOwner = User is not null && TextOf(owner) == User;
        _ = LocalFree(descriptor);
        return isOwner;
    }

    private static string? FindUser()
    {
        const nint ThisProcessToken = -4;
        const int TokenUser = 1, Words = 32;

        // The answer starts with a pointer to the user's identifier, which follows it.
        nint* answer = stackalloc nint[Words];
        return GetTokenInformation(ThisProcessToken, TokenUser, answer, Words * sizeof(nint), out _) != 0
            ? TextOf(*answer)
            : null;
    }

    private static string? TextOf(nint identifier)
    {
        if (identifier == 0 || ConvertSidToStringSidW(identifier, out nint letters) == 0)
        {
            return null;
        }

        string? text = Marshal.PtrToStringUni(letters);
        _ = LocalFree(letters);
        return text;
    }

    [LibraryImport(Security)]
    private static partial int GetTokenInformation(nint token, int kind, nint* answer, int capacity, out int length);

    [LibraryImport(Security)]
    private static partial int ConvertSidToStringSidW(nint identifier, out nint text);

    [LibraryImport(Security, StringMarshalling = StringMarshalling.Utf16)]
    private static partial int ConvertStringSecurityDescriptorToSecurityDescriptorW(
        string text, int revision, out nint descriptor, int* size);

    [LibraryImport(Security)]
    private static partial int GetSecurityInfo(
        nint handle, int kind, int wanted, out nint owner, nint* group, nint* access, nint* audit, out nint descriptor);

    [LibraryImport("kernel32.dll")]
    private static partial nint LocalFree(nint memory);
}
