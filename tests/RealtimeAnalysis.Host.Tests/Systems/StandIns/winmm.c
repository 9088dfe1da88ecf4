// Stands in for Windows' MIDI drivers, which Wine has none of here. It is compiled against Windows' own declarations.
// It obeys the lines that a test appends to %MIDI_STAND_IN%\script, and appends to %MIDI_STAND_IN%\heard what it is
// sent.
//   +N, -N     plugs device N in or out          sN 90 3C 40   plays a message on it
//   hN, fN     another program holds or frees it HN            plays an hour's worth, as fast as it comes back
#define _WINMM_
#include <windows.h>
#include <mmsystem.h>

#define EXPORT __declspec(dllexport)
enum { DEVICES = 3, QUEUE = 64, LINE = 65536 };

typedef struct {
    const wchar_t *name;
    BOOL has_input, has_output, is_plugged, is_held;
    struct port *input, *output;
} device;

// Never reused, so that a handle from before an unplugging stays dead.
typedef struct port {
    device *device;
    LPDRVCALLBACK callback;
    DWORD_PTR instance;
    BOOL is_started;
    MIDIHDR *queue[QUEUE];
    unsigned added, returned;
} port;

// The cable hands back what is sent to it, as loopMIDI's ports do.
static device devices[DEVICES] = {
    {L"Fl\u00fcgel Keys", TRUE, FALSE}, {L"Rack Synth", FALSE, TRUE}, {L"Cable", TRUE, TRUE}};
static CRITICAL_SECTION lock;
static HANDLE script, heard;
static volatile LONG is_counting, note_ons, note_offs, sysex_messages;

static void note(const char *line) {
    DWORD written;
    WriteFile(heard, line, lstrlenA(line), &written, NULL);
}

static device *listed(UINT_PTR index, BOOL is_input) {
    for (device *each = devices; each < devices + DEVICES; each++) {
        if (each->is_plugged && (is_input ? each->has_input : each->has_output) && index-- == 0) return each;
    }
    return NULL;
}

static UINT count(BOOL is_input) {
    UINT found = 0;
    while (listed(found, is_input)) found++;
    return found;
}

static BOOL is_alive(void *handle) {
    port *self = handle;
    return self->device->input == self || self->device->output == self;
}

static MMRESULT open_port(void **handle, UINT index, BOOL is_input, DWORD_PTR callback, DWORD_PTR instance) {
    device *found = listed(index, is_input);
    if (!found) return MMSYSERR_BADDEVICEID;
    port **slot = is_input ? &found->input : &found->output;
    if (found->is_held || *slot) return MMSYSERR_ALLOCATED;
    port *made = HeapAlloc(GetProcessHeap(), HEAP_ZERO_MEMORY, sizeof(port));
    made->device = found, made->callback = (LPDRVCALLBACK)callback, made->instance = instance;
    *handle = *slot = made;
    return MMSYSERR_NOERROR;
}

static void return_buffer(port *self, const BYTE *bytes, DWORD length) {
    MIDIHDR *header = self->queue[self->returned++ % QUEUE];
    CopyMemory(header->lpData, bytes, header->dwBytesRecorded = length);
    header->dwFlags = MHDR_PREPARED | MHDR_DONE;
    self->callback((HDRVR)self, MIM_LONGDATA, self->instance, (DWORD_PTR)header, 0);
}

// As from a real driver, a long SysEx comes in parts, and one that finds no buffer is lost.
static void play(device *source, const BYTE *bytes, DWORD length) {
    EnterCriticalSection(&lock);
    port *self = source->input;
    if (self && self->is_started && bytes[0] != 0xF0) {
        DWORD packed = bytes[0] | (length > 1 ? bytes[1] << 8 : 0) | (length > 2 ? bytes[2] << 16 : 0);
        self->callback((HDRVR)self, MIM_DATA, self->instance, packed, 0);
    } else {
        for (DWORD part; self && self->is_started && length > 0 && self->returned != self->added; length -= part) {
            part = min(length, self->queue[self->returned % QUEUE]->dwBufferLength);
            return_buffer(self, bytes, part);
            bytes += part;
        }
    }
    LeaveCriticalSection(&lock);
}

static MMRESULT hear(HMIDIOUT handle, const BYTE *bytes, DWORD length) {
    static char line[LINE];
    device *target = ((port *)handle)->device;
    if (!is_alive(handle)) return MMSYSERR_NODRIVER;
    if (is_counting) {
        note_ons += (bytes[0] & 0xF0) == 0x90, note_offs += (bytes[0] & 0xF0) == 0x80;
        sysex_messages += bytes[0] == 0xF0 && bytes[1] == 0x7D;
        return MMSYSERR_NOERROR;
    }
    char *end = line;
    for (DWORD at = 0; at < length; at++) end += wsprintfA(end, "%02X", bytes[at]);
    lstrcpyA(end, "\n");
    note(line);
    play(target, bytes, length);
    return MMSYSERR_NOERROR;
}

// Each second has twelve notes, 275 movements of wheel, pressure and expression, and a SysEx, by which it is paced.
static void play_an_hour(device *source) {
    char line[100];
    LONG played = 0;
    is_counting = TRUE;
    for (LONG second = 0; second < 3600; second++) {
        for (int step = 0; step < 299; step++, played++) {
            BYTE key = 48 + (second * 5 + step / 75 * 7) % 24 + "\0\4\7"[step % 75 % 36 % 3],
                 value = (second + step) % 128;
            BYTE on[] = {0x90, key, 90}, off[] = {0x80, key, 64};
            BYTE moves[][3] = {{0xE0, value, 64}, {0xD0, value}, {0xB0, 11, value}};
            play(source, step % 75 < 3 ? on : step % 75 >= 36 && step % 75 < 39 ? off : moves[step % 3], 3);
        }
        play(source, (BYTE[]){0xF0, 0x7D, second % 128, 0xF7}, 4), played++;
        while (sysex_messages < (second == 3599 ? 3600 : second - 2)) Sleep(1);
    }
    is_counting = FALSE;
    wsprintfA(line, "# %ld played; %ld note-ons, %ld note-offs and %ld SysEx heard\n", played, note_ons, note_offs,
              sysex_messages);
    note(line);
}

static int digit(char letter) { return letter <= '9' ? letter - '0' : letter - 'A' + 10; }

static void obey(const char *line) {
    static BYTE bytes[LINE];
    device *subject = devices + digit(line[1]);
    DWORD length = 0;
    switch (line[0]) {
    case '+': subject->is_plugged = TRUE; break;
    case 'h': case 'f': subject->is_held = line[0] == 'h'; break;
    case 'H': play_an_hour(subject); break;
    case '-':
        EnterCriticalSection(&lock);
        subject->is_plugged = FALSE, subject->input = subject->output = NULL;
        LeaveCriticalSection(&lock);
        break;
    case 's':
        for (const char *at = line + 2; *at == ' '; at += 3) bytes[length++] = 16 * digit(at[1]) + digit(at[2]);
        play(subject, bytes, length);
        break;
    }
}

static void obey_new_lines(void) {
    static char line[LINE];
    static int length;
    for (DWORD read; ReadFile(script, line + length, 1, &read, NULL) && read == 1;) {
        if (line[length++] == '\n') obey(line), length = 0;
    }
}

static DWORD WINAPI follow_script(void *unused) {
    for (;; Sleep(5)) obey_new_lines();
}

static HANDLE open_file(const wchar_t *name, DWORD access) {
    wchar_t path[MAX_PATH];
    GetEnvironmentVariableW(L"MIDI_STAND_IN", path, MAX_PATH - 10);
    return CreateFileW(lstrcatW(path, name), access, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_ALWAYS, 0, NULL);
}

static BOOL CALLBACK start(INIT_ONCE *once, void *parameter, void **context) {
    InitializeCriticalSection(&lock);
    script = open_file(L"\\script", GENERIC_READ), heard = open_file(L"\\heard", FILE_APPEND_DATA);
    obey_new_lines();
    return CreateThread(NULL, 0, follow_script, NULL, 0, NULL) != NULL;
}

static UINT count_once_started(BOOL is_input) {
    static INIT_ONCE once;
    InitOnceExecuteOnce(&once, start, NULL, NULL);
    return count(is_input);
}

EXPORT MMRESULT WINAPI timeBeginPeriod(UINT milliseconds) { return TIMERR_NOERROR; }
EXPORT UINT WINAPI midiInGetNumDevs(void) { return count_once_started(TRUE); }
EXPORT UINT WINAPI midiOutGetNumDevs(void) { return count_once_started(FALSE); }

static MMRESULT name_of(device *found, wchar_t *name, BOOL fits) {
    if (!found || !fits) return found ? MMSYSERR_INVALPARAM : MMSYSERR_BADDEVICEID;
    lstrcpyW(name, found->name);
    return MMSYSERR_NOERROR;
}

EXPORT MMRESULT WINAPI midiInGetDevCapsW(UINT_PTR index, MIDIINCAPSW *caps, UINT size) {
    return name_of(listed(index, TRUE), caps->szPname, size >= sizeof *caps);
}

EXPORT MMRESULT WINAPI midiOutGetDevCapsW(UINT_PTR index, MIDIOUTCAPSW *caps, UINT size) {
    return name_of(listed(index, FALSE), caps->szPname, size >= sizeof *caps);
}

EXPORT MMRESULT WINAPI midiInOpen(HMIDIIN *handle, UINT index, DWORD_PTR callback, DWORD_PTR instance, DWORD flags) {
    if (callback && flags != CALLBACK_FUNCTION) return MMSYSERR_INVALFLAG;
    return open_port((void **)handle, index, TRUE, callback, instance);
}

EXPORT MMRESULT WINAPI midiOutOpen(HMIDIOUT *handle, UINT index, DWORD_PTR callback, DWORD_PTR instance, DWORD flags) {
    return open_port((void **)handle, index, FALSE, callback, instance);
}

EXPORT MMRESULT WINAPI midiInGetID(HMIDIIN handle, UINT *index) {
    for (*index = 0; listed(*index, TRUE); ++*index) {
        if (listed(*index, TRUE)->input == (port *)handle) return MMSYSERR_NOERROR;
    }
    return MMSYSERR_INVALHANDLE;
}

static MMRESULT prepare(MIDIHDR *header, UINT size, DWORD flags) {
    if (size < sizeof *header) return MMSYSERR_INVALPARAM;
    if (header->dwFlags & MHDR_INQUEUE) return MIDIERR_STILLPLAYING;
    header->dwFlags = flags;
    return MMSYSERR_NOERROR;
}

EXPORT MMRESULT WINAPI midiInPrepareHeader(HMIDIIN in, MIDIHDR *header, UINT size) {
    return prepare(header, size, MHDR_PREPARED);
}
EXPORT MMRESULT WINAPI midiInUnprepareHeader(HMIDIIN in, MIDIHDR *header, UINT size) {
    return prepare(header, size, 0);
}
EXPORT MMRESULT WINAPI midiOutPrepareHeader(HMIDIOUT out, MIDIHDR *header, UINT size) {
    return prepare(header, size, MHDR_PREPARED);
}

EXPORT MMRESULT WINAPI midiInAddBuffer(HMIDIIN handle, MIDIHDR *header, UINT size) {
    port *self = (port *)handle;
    if (!(header->dwFlags & MHDR_PREPARED)) return MIDIERR_UNPREPARED;
    if (header->dwFlags & MHDR_INQUEUE) return MIDIERR_STILLPLAYING;
    EnterCriticalSection(&lock);
    header->dwFlags = MHDR_PREPARED | MHDR_INQUEUE;
    self->queue[self->added++ % QUEUE] = header;
    LeaveCriticalSection(&lock);
    return MMSYSERR_NOERROR;
}

EXPORT MMRESULT WINAPI midiInStart(HMIDIIN handle) { return ((port *)handle)->is_started = TRUE, MMSYSERR_NOERROR; }

EXPORT MMRESULT WINAPI midiInReset(HMIDIIN handle) {
    port *self = (port *)handle;
    if (!is_alive(handle)) return MMSYSERR_NODRIVER;
    EnterCriticalSection(&lock);
    self->is_started = FALSE;
    while (self->returned != self->added) return_buffer(self, NULL, 0);
    LeaveCriticalSection(&lock);
    return MMSYSERR_NOERROR;
}

EXPORT MMRESULT WINAPI midiInClose(HMIDIIN handle) {
    port *self = (port *)handle;
    if (!is_alive(handle)) return MMSYSERR_NODRIVER;
    if (self->returned != self->added) return MIDIERR_STILLPLAYING;
    self->device->input = NULL;
    if (self->callback) self->callback((HDRVR)self, MIM_CLOSE, self->instance, 0, 0), note("# input closed\n");
    return MMSYSERR_NOERROR;
}

EXPORT MMRESULT WINAPI midiOutClose(HMIDIOUT handle) {
    if (!handle || !is_alive(handle)) return MMSYSERR_INVALHANDLE;
    ((port *)handle)->device->output = NULL;
    return MMSYSERR_NOERROR;
}

EXPORT MMRESULT WINAPI midiOutShortMsg(HMIDIOUT handle, DWORD packed) {
    BYTE status = (BYTE)packed;
    return hear(handle, (BYTE *)&packed, status >= 0xF8 ? 1 : (status & 0xE0) == 0xC0 ? 2 : 3);
}

EXPORT MMRESULT WINAPI midiOutLongMsg(HMIDIOUT handle, MIDIHDR *header, UINT size) {
    if (!(header->dwFlags & MHDR_PREPARED)) return MIDIERR_UNPREPARED;
    if (!is_alive(handle)) return MMSYSERR_NODRIVER;
    header->dwFlags |= MHDR_INQUEUE;
    return MMSYSERR_NOERROR;
}

// A SysEx takes time, and is read only after the call that sent it has returned.
EXPORT MMRESULT WINAPI midiOutUnprepareHeader(HMIDIOUT handle, MIDIHDR *header, UINT size) {
    if (!(header->dwFlags & MHDR_INQUEUE)) return prepare(header, size, 0);
    hear(handle, (BYTE *)header->lpData, header->dwBufferLength);
    header->dwFlags = MHDR_PREPARED | MHDR_DONE;
    return is_counting ? prepare(header, size, 0) : MIDIERR_STILLPLAYING;
}
