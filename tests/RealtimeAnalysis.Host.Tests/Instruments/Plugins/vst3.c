// synth.h as a VST3 plugin, in one object. Its editor draws nothing, and changes the sound as soon as it opens.
// It wants an id with each note, and takes a sample rate on only with a state.
#include "synth.h"

typedef int (***Object)();
typedef struct {
    int32_t bus, sample;
    double position;
    uint16_t flags, type;
    union {
        struct { int16_t channel, key; float tuning, velocity; int32_t length, id; } note;
        struct { uint32_t kind; int32_t id; double value; } expression;
        char room[24];
    };
} Event;
typedef struct { int32_t channels; uint64_t silence; float **samples; } Bus;
typedef struct { int32_t mode, size, frames, counts[2]; Bus *inputs, *outputs; Object changes, replies, events; } Block;

// Each interface is a pointer to its table, and then one back to the plugin.
enum { Component, Processor, Controller, Mapping, View, FACETS };
typedef struct { void **table; struct Plugin *plugin; } Facet;
typedef struct Plugin { Facet facets[FACETS]; Synth synth; Object handler; double rate; } Plugin;

enum { FIRST_BEND = 100, FIRST_PEDAL = 200 };

static int ok(void) { return 0; }
static int no(void) { return 1; }
static int one(void) { return 1; }
static int latency(void) { return LATENCY; }

// An id is known by its first four bytes, whose order differs between the systems.
static int is(const uint32_t *id, uint32_t start) { return *id == start || *id == __builtin_bswap32(start); }

static int query(Facet *self, const uint32_t *id, void **found) {
    uint32_t starts[] = {0xE831FF31, 0x42043F99, 0xDCD7BBE3, 0xDF0FF9F7};
    for (int index = 0; index < 4; index++) {
        if (is(id, starts[index])) return *found = self->plugin->facets + index, 0;
    }
    return *found = 0, 1;
}

static int countBuses(Facet *self, int type, int direction) { return type != direction; }
static int describeBus(Facet *self, int type, int direction, int index, int32_t *info) { return info[2] = 2, 0; }

static int transfer(Facet *self, Object stream, int slot) {
    int32_t done = 0;
    (*stream)[slot](stream, &self->plugin->synth.patch, (int)sizeof(Patch), &done);
    return done != sizeof(Patch);
}

static int load(Facet *self, Object stream) {
    self->plugin->synth.rate = self->plugin->rate;
    return transfer(self, stream, 3);
}

static int save(Facet *self, Object stream) { return transfer(self, stream, 4); }

static int setUp(Facet *self, double *setup) {
    self->plugin->synth = (Synth){.patch = self->plugin->synth.patch, .rate = 32000};
    self->plugin->rate = setup[2];
    return 0;
}

// As most plugins do, it takes only a parameter's last value in a block.
static void takeChanges(Synth *synth, Object changes) {
    for (int index = 0; index < (*changes)[3](changes); index++) {
        Object queue = ((Object (*)(Object, int))(*changes)[4])(changes, index);
        int id = (*queue)[3](queue), sample;
        double value;
        (*queue)[5](queue, (*queue)[4](queue) - 1, &sample, &value);
        if (id == THIRD_ID) synth->patch.third = value;
        else if (id >= FIRST_PEDAL) synth->pedals[id - FIRST_PEDAL] = value >= 0.5;
        else bend(synth, id - FIRST_BEND, 2 * value - 1);
    }
}

static int process(Facet *self, Block *block) {
    Synth *synth = &self->plugin->synth;
    Event event;
    if (HABIT == Idle) return 0;
    takeChanges(synth, block->changes);
    for (int at = 0, next = 0; at < block->frames; at++) {
        for (; (*block->events)[4](block->events, next, &event) == 0 && event.sample == at; next++) {
            if (event.type == 0 && event.note.id >= 0) strike(synth, event.note.id, event.note.channel, event.note.key);
            if (event.type == 1) release(synth, event.note.channel, event.note.key);
            if (event.type == 4 && event.expression.kind == 2) {
                express(synth, event.expression.id, 24000 * (event.expression.value - 0.5));
            }
        }
        block->outputs->samples[0][at] = block->outputs->samples[1][at] = play(synth);
    }
    return 0;
}

static int describeParameter(Facet *self, int index, uint32_t *info) { return *info = THIRD_ID, 0; }
static int setHandler(Facet *self, Object handler) { return self->plugin->handler = handler, 0; }
static void *createView(Facet *self) { return self->plugin->facets + View; }

static int assign(Facet *self, int bus, int16_t channel, int16_t controller, uint32_t *id) {
    *id = (controller == 64 ? FIRST_PEDAL : FIRST_BEND) + channel;
    return controller != 64 && controller != 129;
}

static int attach(Facet *self) {
    Object handler = self->plugin->handler;
    openEditor(&self->plugin->synth);
    return ((int (*)(Object, uint32_t, double))(*handler)[4])(handler, THIRD_ID, 0.5);
}

static int measure(Facet *self, int32_t *box) { return box[0] = box[1] = 0, box[2] = 320, box[3] = 200, 0; }

static void *tables[FACETS][18] = {
    {query, one, one, ok, ok, no, ok, countBuses, describeBus, no, ok, ok, load, save},
    {query, one, one, ok, no, ok, latency, setUp, ok, process, ok},
    {query, one, one, ok, ok, ok, ok, ok, one, describeParameter, no, no, 0, 0, 0, ok, setHandler, createView},
    {query, one, one, assign},
    {query, one, one, ok, attach, ok, no, no, no, measure, ok, ok, ok, no, ok},
};

static int create(void *factory, void *kind, const uint32_t *id, void **made) {
    Plugin *plugin = calloc(1, sizeof *plugin);
    for (int index = 0; index < FACETS; index++) plugin->facets[index] = (Facet){tables[index], plugin};
    return query(plugin->facets, id, made);
}

static int describeClass(void *factory, int index, char *info) {
    memset(info, 1 + HABIT, 16);
    strcpy(info + 20, "Audio Module Class");
    strcpy(info + 52, NAME);
    return 0;
}

static int describeKind(void *factory, int index, char *info) {
    strcpy(info + 120, "Instrument|Synth");
    return describeClass(factory, index, info);
}

static int queryFactory(void *factory, const uint32_t *id, void **found) {
    return !(*found = is(id, 0x0007B650) ? factory : 0);
}

EXPORT void *GetPluginFactory(void) {
    static void *table[] = {queryFactory, one, one, ok, one, describeClass, create, describeKind}, *factory = table;
    enter();
    return &factory;
}
