using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Live.Interop;

/// <summary>The part of libjack that the host calls. Ask <see cref="IsInstalled"/> before anything else.</summary>
internal static unsafe partial class Jack
{
    public const string AudioType = "32 bit float mono audio";
    public const string MidiType = "8 bit raw midi";
    public const uint PortIsInput = 1;
    public const uint PortIsOutput = 2;
    public const uint PortIsPhysical = 4;

    private const string Library = NativeLibraries.Jack;
    private const int NoStartServer = 1;

    public static bool IsInstalled => NativeLibraries.JackHandle != 0;

    /// <summary>Joins the running server, or gives 0. It never starts one.</summary>
    public static nint Open(string name)
    {
        if (!IsInstalled)
        {
            return 0;
        }

        Silence();
        int status;
        return jack_client_open(name, NoStartServer, &status);
    }

    /// <summary>Stops the five lines that libjack prints each time it finds no server.</summary>
    public static void Silence()
    {
        // libjack cancels its threads at any point, which managed code cannot survive,
        // so the handler is one of its own functions that does nothing of consequence.
        nint harmless = NativeLibrary.GetExport(NativeLibraries.JackHandle, "jack_port_name_size");
        jack_set_error_function(harmless);
        jack_set_info_function(harmless);
    }

    /// <summary>Copies and frees a list of names that libjack returned.</summary>
    public static List<string> TakeNames(byte** names)
    {
        List<string> result = [];
        for (byte** name = names; name != null && *name != null; name++)
        {
            result.Add(Marshal.PtrToStringUTF8((nint)(*name))!);
        }

        jack_free(names);
        return result;
    }

    /// <summary>Hashes and frees a list of names, to notice a change without allocating.</summary>
    public static void HashNames(byte** names, ref HashCode hash)
    {
        for (byte** name = names; name != null && *name != null; name++)
        {
            hash.AddBytes(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(*name));
        }

        hash.Add(0);
        jack_free(names);
    }

    [LibraryImport(Library)]
    public static partial int jack_client_close(nint client);

    [LibraryImport(Library)]
    public static partial int jack_activate(nint client);

    [LibraryImport(Library)]
    public static partial int jack_deactivate(nint client);

    [LibraryImport(Library)]
    public static partial nint jack_get_client_name(nint client);

    [LibraryImport(Library)]
    public static partial uint jack_get_sample_rate(nint client);

    [LibraryImport(Library)]
    public static partial uint jack_get_buffer_size(nint client);

    [LibraryImport(Library)]
    public static partial int jack_set_process_callback(nint client, delegate* unmanaged<uint, nint, int> callback, nint argument);

    [LibraryImport(Library)]
    public static partial void jack_on_shutdown(nint client, delegate* unmanaged<nint, void> callback, nint argument);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint jack_port_register(nint client, string name, string type, CULong flags, CULong bufferSize);

    [LibraryImport(Library)]
    public static partial nint jack_port_name(nint port);

    [LibraryImport(Library)]
    public static partial void* jack_port_get_buffer(nint port, uint frames);

    [LibraryImport(Library)]
    public static partial byte** jack_port_get_connections(nint port);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial byte** jack_get_ports(nint client, string? namePattern, string? typePattern, CULong flags);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int jack_connect(nint client, string source, string destination);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int jack_disconnect(nint client, string source, string destination);

    [LibraryImport(Library)]
    public static partial int jack_set_buffer_size(nint client, uint frames);

    [LibraryImport(Library)]
    public static partial uint jack_midi_get_event_count(void* buffer);

    [LibraryImport(Library)]
    public static partial int jack_midi_event_get(MidiEvent* midiEvent, void* buffer, uint index);

    [LibraryImport(Library)]
    public static partial void jack_midi_clear_buffer(void* buffer);

    [LibraryImport(Library)]
    public static partial nuint jack_midi_max_event_size(void* buffer);

    [LibraryImport(Library)]
    public static partial int jack_midi_event_write(void* buffer, uint frame, byte* data, nuint size);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint jack_client_open(string name, int options, int* status);

    [LibraryImport(Library)]
    private static partial void jack_set_error_function(nint handler);

    [LibraryImport(Library)]
    private static partial void jack_set_info_function(nint handler);

    [LibraryImport(Library)]
    private static partial void jack_free(void* memory);

    [StructLayout(LayoutKind.Sequential)]
    public struct MidiEvent
    {
        public uint Frame;
        public nuint Size;
        public byte* Data;
    }
}
