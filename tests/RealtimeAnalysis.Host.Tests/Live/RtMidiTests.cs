namespace RealtimeAnalysis.Host.Tests;

/// <summary>RtMidi's handle has had two layouts under one file name. Debian has only the first.</summary>
[Trait("Needs", "tools")]
public sealed class RtMidiTests : IDisposable
{
    private const string StandIn = """
        #include <stdbool.h>
        #include <stdio.h>
        #include <stdlib.h>
        typedef struct { void *pointers[POINTERS]; bool ok; char *message; } Handle;
        #if POINTERS == 3
        void rtmidi_set_error_callback(void) {}
        #endif
        void *rtmidi_in_create(void)
            { Handle *made = calloc(1, sizeof *made); made->ok = true; made->message = ""; return made; }
        void *rtmidi_out_create(void) { return rtmidi_in_create(); }
        void rtmidi_in_free(Handle *handle) { free(handle); }
        void rtmidi_out_free(Handle *handle) { free(handle); }
        void rtmidi_open_port(Handle *handle, int index) { handle->ok = index == 0; }
        void rtmidi_open_virtual_port(void) {}
        void rtmidi_in_ignore_types(void) {}
        int rtmidi_get_port_count(void) { return 2; }
        int rtmidi_get_port_name(void *handle, int index, char *name) { return sprintf(name, index ? "Busy" : "Keys"); }
        double rtmidi_in_get_message(void *handle, void *message, size_t *size) { return *size = 0; }
        int rtmidi_out_send_message(void) { return 0; }
        """;

    private readonly Studio studio = new();

    public void Dispose() => studio.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void OnJackEitherLayoutTellsSuccessFromFailure(int pointers)
    {
        string library = studio.PathOf("librtmidi.so.7");
        Tool.Run("clang", ["-shared", "-fPIC", $"-DPOINTERS={pointers}", "-x", "c", "-", "-o", library], StandIn)
            .Succeeded();
        studio.StartJack();
        studio.Variables["LD_LIBRARY_PATH"] = studio.Folder.Root;
        Tool host = studio.StartLive("jack", "--midi", "rtmidi-jack");
        Studio.WaitToHear(host, "MIDI input: Keys.");
        Studio.WaitToHear(host, "MIDI input Busy does not open.");
    }
}
