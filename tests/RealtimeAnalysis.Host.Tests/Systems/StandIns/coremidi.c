// Stands in for the parts of Core MIDI and Core Foundation that rta calls, as Apple documents them.
// As on a Mac, a virtual endpoint is listed with all others, under its own name alone. A test uses the last three
// functions.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>
#include <unistd.h>

#pragma pack(push, 4)
typedef struct { uint64_t time; uint16_t length; uint8_t data[256]; } packet;
typedef struct { uint32_t count; packet first[1]; } packet_list;
#pragma pack(pop)
typedef void (*reader)(const packet_list *list, void *context, void *connection);

enum kind { GONE, CLIENT, SOURCE, DESTINATION, INPUT_PORT, OUTPUT_PORT };
static struct { enum kind kind; char *name; reader read; void *context; uint32_t source; } objects[1000];
static uint32_t last;
static uint8_t heard[65536];
static size_t heard_bytes;

const char *kMIDIPropertyDisplayName = "displayName", *kCFRunLoopDefaultMode = "kCFRunLoopDefaultMode";

// Only the first 2,048 characters of Unicode.
char *CFStringCreateWithCharacters(void *allocator, const char16_t *letters, long count) {
    char *text = calloc(2 * count + 1, 1), *end = text;
    for (const char16_t *letter = letters; letter < letters + count; letter++) {
        if (*letter > 127) *end++ = 0xC0 | *letter >> 6;
        *end++ = *letter > 127 ? 0x80 | (*letter & 63) : *letter;
    }
    return text;
}

uint8_t CFStringGetCString(const char *text, char *buffer, long capacity, uint32_t encoding) {
    return encoding == 0x08000100 && (long)strlen(text) < capacity && strcpy(buffer, text);
}

void CFRelease(void *owned) { free(owned); }
int32_t CFRunLoopRunInMode(const char *mode, double seconds, uint8_t returns) { return sleep(seconds), 3; }
uint64_t mach_absolute_time(void) { return 1; }

static int32_t make(enum kind kind, const char *name, reader read, void *context, uint32_t *made) {
    *made = ++last;
    objects[*made].name = strdup(name), objects[*made].read = read, objects[*made].context = context;
    objects[*made].kind = kind;
    return 0;
}

static uint32_t listed(enum kind kind, size_t index) {
    for (uint32_t each = 1; each <= last; each++) {
        if (objects[each].kind == kind && index-- == 0) return each;
    }
    return 0;
}

static size_t count(enum kind kind) {
    size_t found = 0;
    while (listed(kind, found)) found++;
    return found;
}

static int32_t dispose(uint32_t object, enum kind one, enum kind other) {
    if (objects[object].kind != one && objects[object].kind != other) abort();
    return objects[object].kind = GONE;
}

static packet *next(const packet *before) {
    uintptr_t end = (uintptr_t)(before->data + before->length);
#ifdef __aarch64__
    end = (end + 3) & ~3;
#endif
    return (packet *)end;
}

int32_t MIDIClientCreate(char *name, void *notify, void *context, uint32_t *made) {
    return make(CLIENT, name, 0, 0, made);
}
int32_t MIDISourceCreate(uint32_t client, char *name, uint32_t *made) { return make(SOURCE, name, 0, 0, made); }
int32_t MIDIOutputPortCreate(uint32_t client, char *name, uint32_t *made) {
    return make(OUTPUT_PORT, name, 0, 0, made);
}

int32_t MIDIDestinationCreate(uint32_t client, char *name, reader read, void *context, uint32_t *made) {
    return make(DESTINATION, name, read, context, made);
}

int32_t MIDIInputPortCreate(uint32_t client, char *name, reader read, void *context, uint32_t *made) {
    return make(INPUT_PORT, name, read, context, made);
}

size_t MIDIGetNumberOfSources(void) { return count(SOURCE); }
size_t MIDIGetNumberOfDestinations(void) { return count(DESTINATION); }
uint32_t MIDIGetSource(size_t index) { return listed(SOURCE, index); }
uint32_t MIDIGetDestination(size_t index) { return listed(DESTINATION, index); }
int32_t MIDIPortConnectSource(uint32_t port, uint32_t source, void *context) {
    return objects[port].source = source, 0;
}
int32_t MIDIPortDispose(uint32_t port) { return dispose(port, INPUT_PORT, OUTPUT_PORT); }
int32_t MIDIEndpointDispose(uint32_t endpoint) { return dispose(endpoint, SOURCE, DESTINATION); }

int32_t MIDIObjectGetStringProperty(uint32_t object, const char *property, char **text) {
    return *text = strdup(objects[object].name), property == kMIDIPropertyDisplayName ? 0 : -10835;
}

packet *MIDIPacketListInit(packet_list *list) { return list->count = 0, list->first; }

packet *MIDIPacketListAdd(packet_list *list, size_t size, packet *current, uint64_t time, size_t length,
                          const uint8_t *data) {
    packet *added = list->count == 0 ? current : next(current);
    if (added->data + length > (uint8_t *)list + size) return NULL;
    added->time = time, added->length = length, list->count++;
    memcpy(added->data, data, length);
    return added;
}

int32_t MIDIReceived(uint32_t source, const packet_list *list) {
    for (uint32_t each = 1; each <= last; each++) {
        if (objects[each].kind == INPUT_PORT && objects[each].source == source)
            objects[each].read(list, objects[each].context, 0);
    }
    return 0;
}

int32_t MIDISend(uint32_t port, uint32_t destination, const packet_list *list) {
    if (objects[destination].read) return objects[destination].read(list, objects[destination].context, 0), 0;
    memcpy(heard + heard_bytes, list->first->data, list->first->length);
    __atomic_add_fetch(&heard_bytes, list->first->length, __ATOMIC_RELEASE);
    return 0;
}

uint32_t plug(const char *name, int is_source) {
    uint32_t made;
    return make(is_source ? SOURCE : DESTINATION, name, 0, 0, &made), made;
}

// In packets of seven bytes, which cut through messages.
void play(uint32_t endpoint, const uint8_t *bytes, size_t length) {
    uint64_t memory[1024];
    packet_list *list = (packet_list *)memory;
    packet *current = MIDIPacketListInit(list);
    for (size_t at = 0; at < length; at += 7) {
        current = MIDIPacketListAdd(list, sizeof memory, current, 0, length - at < 7 ? length - at : 7, bytes + at);
    }
    objects[endpoint].kind == SOURCE ? MIDIReceived(endpoint, list) : MIDISend(0, endpoint, list);
}

const uint8_t *listen_to_devices(size_t *length) {
    return *length = __atomic_load_n(&heard_bytes, __ATOMIC_ACQUIRE), heard;
}
