// synth.h as a CLAP plugin. Its editor draws nothing, and changes the sound as soon as it opens.
#include "synth.h"

typedef struct { uint32_t size, time; uint16_t space, type; uint32_t flags; } Header;
typedef struct { Header header; int32_t id; int16_t port, channel, key; double velocity; } Note;
typedef struct { Header header; int32_t kind, id; int16_t port, channel, key; double value; } NoteExpression;
typedef struct { Header header; uint32_t id; void *cookie; int32_t note; int16_t place[3]; double value; } Change;
typedef struct { Header header; uint16_t port; uint8_t data[3]; } Midi;
typedef struct In { void *context; uint32_t (*size)(struct In *); Header *(*get)(struct In *, uint32_t); } In;
typedef struct Out { void *context; _Bool (*push)(struct Out *, Header *); } Out;
typedef struct Stream { void *context; int64_t (*transfer)(struct Stream *, void *, uint64_t); } Stream;
typedef struct {
    int64_t time;
    uint32_t frames;
    void *transport;
    float ***inputs, ***outputs;
    uint32_t inputCount, outputCount;
    In *in;
    Out *out;
} Block;
typedef struct { void *table[12]; Synth synth; volatile int hasEdit; } Plugin;

static _Bool yes(void) { return 1; }
static _Bool no(void) { return 0; }
static uint32_t one(void) { return 1; }
static uint32_t latency(void) { return LATENCY; }

static _Bool activate(Plugin *plugin, double rate) {
    plugin->synth = (Synth){.patch = plugin->synth.patch, .rate = rate};
    return 1;
}

static void take(Synth *synth, Header *header) {
    Note *note = (Note *)header;
    NoteExpression *expression = (NoteExpression *)header;
    uint8_t *midi = ((Midi *)header)->data;
    int status = header->type == 10 ? midi[0] >> 4 : 0;
    if (header->type == 0) strike(synth, note->id, note->channel, note->key);
    if (header->type == 1) release(synth, note->channel, note->key);
    if (header->type == 4 && expression->kind == 2) express(synth, expression->id, 100 * expression->value);
    if (header->type == 5 && ((Change *)header)->id == THIRD_ID) synth->patch.third = ((Change *)header)->value;
    if (status == 9) strike(synth, -1, midi[0] & 15, midi[1]);
    if (status == 8) release(synth, midi[0] & 15, midi[1]);
    if (status == 11 && midi[1] == 64) synth->pedals[midi[0] & 15] = midi[2] >= 64;
    if (status == 14) bend(synth, midi[0] & 15, (midi[2] * 128 + midi[1]) / 8192.0 - 1);
}

static int process(Plugin *plugin, Block *block) {
    if (HABIT == Idle) return 1;
    if (plugin->hasEdit) {
        Change change = {{sizeof change, 0, 0, 5}, THIRD_ID, 0, -1, {-1, -1, -1}, 0.5};
        plugin->hasEdit = 0;
        take(&plugin->synth, &change.header);
        block->out->push(block->out, &change.header);
        mark("edited");
    }
    for (uint32_t at = 0, next = 0, count = block->in->size(block->in); at < block->frames; at++) {
        while (next < count && block->in->get(block->in, next)->time == at) {
            take(&plugin->synth, block->in->get(block->in, next++));
        }
        block->outputs[0][0][at] = block->outputs[0][1][at] = play(&plugin->synth);
    }
    return 1;
}

static uint32_t countOutputs(Plugin *plugin, _Bool isInput) { return !isInput; }

static _Bool describeAudio(Plugin *plugin, uint32_t index, _Bool isInput, uint32_t *info) {
    info[65] = 1, info[66] = 2;
    return 1;
}

static _Bool describeNotes(Plugin *plugin, uint32_t index, _Bool isInput, uint32_t *info) {
    info[1] = 7, info[2] = 1;
    return 1;
}

static _Bool transfer(Plugin *plugin, Stream *stream) {
    return stream->transfer(stream, &plugin->synth.patch, sizeof(Patch)) == sizeof(Patch);
}

static _Bool measure(Plugin *plugin, uint32_t *width, uint32_t *height) { return *width = 320, *height = 200; }
static _Bool attach(Plugin *plugin) { return openEditor(&plugin->synth), plugin->hasEdit = 1; }

static void *extension(Plugin *plugin, const char *id) {
    static void *audio[] = {countOutputs, describeAudio}, *notes[] = {one, describeNotes}, *delay[] = {latency};
    static void *state[] = {transfer, transfer};
    static void *gui[] = {yes, no, yes, yes, no, measure, no, no, no, no, attach, no, no, yes, yes};
    return !strcmp(id, "clap.audio-ports") ? audio : !strcmp(id, "clap.note-ports") ? notes
        : !strcmp(id, "clap.latency") ? delay : !strcmp(id, "clap.state") ? state : !strcmp(id, "clap.gui") ? gui : 0;
}

static const char *features[] = {"instrument", 0};
static struct { uint32_t version[3]; const char *texts[8], **features; } about = {
    {1, 2, 0}, {"test." TEXT(HABIT), NAME, "Tests"}, features};

static void *describe(void) { return &about; }
static void destroy(Plugin *plugin) { free(plugin); }

static void *create(void) {
    Plugin *plugin = calloc(1, sizeof *plugin);
    void *table[] = {&about, 0, yes, destroy, activate, yes, yes, yes, yes, process, extension, yes};
    return memcpy(plugin, table, sizeof table);
}

static void *factory(void) {
    static void *table[] = {one, describe, create};
    return table;
}

static _Bool start(void) { return enter(), 1; }

EXPORT struct { uint32_t version[3]; void *init, *deinit, *factory; } clap_entry = {{1, 2, 0}, start, yes, factory};
