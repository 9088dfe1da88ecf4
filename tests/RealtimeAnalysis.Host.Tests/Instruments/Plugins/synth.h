// A synthesizer of sines with one habit, which -DHABIT chooses. clap.c and vst3.c make plugins of it.
// Whatever its habit, it declares every way of tuning.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
// MinGW's header would ask for its own library, and these come from Windows.
#define NAN __builtin_nan("")
__declspec(dllimport) double sin(double), pow(double, double), exp2(double);
__declspec(dllimport) void *GetStdHandle(int);
__declspec(dllimport) int WriteFile(void *, const void *, unsigned, unsigned *, void *);
#else
#include <dlfcn.h>
#include <math.h>
#include <unistd.h>
#define EXPORT
#endif

#define TEXT_OF(word) #word
#define TEXT(word) TEXT_OF(word)
#define NAME "Test " TEXT(HABIT)

enum {
    Expression, Channels, OneBend, Deaf, Noise, Nan, CrashesInScan, HangsInScan, CrashesInTrial, HangsInTrial,
    Slow, // Obeys expression, and at each note makes the file TEST_PLUGIN_GATE and waits for it to go.
    Idle // Does no work at all, so that a benchmark times the host alone.
};
enum { VOICES = 64, LATENCY = HABIT == Channels ? 240 : 0, THIRD_ID = 7 };

typedef struct { int isOn, isHeld, id, channel, key; double cents, phase; } Voice;

// The levels of two partials. The editor tells the host of the first, as of a knob, and not of the second.
typedef struct { double third, fifth; } Patch;

typedef struct {
    Voice voices[VOICES];
    Patch patch;
    double rate, bends[16];
    float delayed[LATENCY + 1];
    int pedals[16], delayAt, editedFrames;
    uint32_t noise;
} Synth;

static void misbehave(int crashes, int hangs) {
    if (crashes) *(volatile int *)0 = 1;
    for (volatile int stays = hangs; stays;) {}
}

// Tells a test what has happened, and in which process.
static void mark(const char *news) {
#ifndef _WIN32
    FILE *marks = getenv("TEST_PLUGIN_MARKS") ? fopen(getenv("TEST_PLUGIN_MARKS"), "a") : 0;
    if (marks) fprintf(marks, "%s %d\n", news, getpid()), fclose(marks);
#endif
}

static void enter(void) {
    puts("Plugins talk.");
    fflush(0);
#ifdef _WIN32
    WriteFile(GetStdHandle(-11), "Some talk past the C library.\n", 30, &(unsigned){0}, 0);
#endif
    mark("loaded");
    misbehave(HABIT == CrashesInScan, HABIT == HangsInScan);
}

// As editors do, it asks the X server for something that is refused.
static void openEditor(Synth *synth) {
    synth->patch.fifth = 0.25;
#ifndef _WIN32
    void *xlib = dlopen("libX11.so.6", RTLD_NOW);
    void *display = ((void *(*)(char *))dlsym(xlib, "XOpenDisplay"))(0);
    ((int (*)(void *, long))dlsym(xlib, "XMapWindow"))(display, 1);
    ((int (*)(void *, int))dlsym(xlib, "XSync"))(display, 0);
#endif
}

static void strike(Synth *synth, int id, int channel, int key) {
    misbehave(HABIT == CrashesInTrial, HABIT == HangsInTrial);
#ifndef _WIN32
    const char *gate = HABIT == Slow ? getenv("TEST_PLUGIN_GATE") : 0;
    if (gate) fclose(fopen(gate, "w"));
    while (gate && !access(gate, F_OK)) usleep(1000);
#endif
    for (Voice *voice = synth->voices; voice < synth->voices + VOICES; voice++) {
        if (!voice->isOn) {
            *voice = (Voice){1, 1, id, channel, key};
            return;
        }
    }
}

static void release(Synth *synth, int channel, int key) {
    for (Voice *voice = synth->voices; voice < synth->voices + VOICES; voice++) {
        voice->isHeld &= voice->channel != channel || voice->key != key;
    }
}

static void express(Synth *synth, int id, double cents) {
    for (Voice *voice = synth->voices; voice < synth->voices + VOICES; voice++) {
        if ((HABIT == Expression || HABIT == Slow) && voice->id == id) voice->cents = cents;
    }
}

// From -1 to 1. Neither range can be set.
static void bend(Synth *synth, int channel, double amount) {
    if (HABIT == Channels) synth->bends[channel] = 730 * amount;
    for (int each = 0; each < 16 && HABIT == OneBend; each++) synth->bends[each] = 300 * amount;
}

static float play(Synth *synth) {
    double sum = 0;
    for (Voice *voice = synth->voices; voice < synth->voices + VOICES; voice++) {
        if (!(voice->isOn &= voice->isHeld || synth->pedals[voice->channel])) continue;
        if (synth->patch.third && synth->patch.fifth && ++synth->editedFrames == 48000) mark("played-edited");
        double key = voice->key + (voice->cents + synth->bends[voice->channel]) / 100;
        double phase = voice->phase += 6.283185307179586 * 440 * pow(2, (key - 69) / 12) / synth->rate;
        synth->noise = synth->noise * 1664525 + 1013904223;
        sum += HABIT == Noise ? synth->noise / 2e9 - 1
            : HABIT == Nan && voice->key == 64 ? NAN
            : sin(phase) + synth->patch.third * sin(3 * phase) + synth->patch.fifth * sin(5 * phase);
    }
    synth->delayed[synth->delayAt] = 0.1 * sum;
    return synth->delayed[synth->delayAt = (synth->delayAt + 1) % (LATENCY + 1)];
}
