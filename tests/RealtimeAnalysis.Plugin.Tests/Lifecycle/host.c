// A DAW with no runtime of its own, so that every thread, file, page and handler that it reports is the plugin's doing.
// Usage: host LIBRARY rounds|instances|window
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct plugin {
    void *descriptor, *data;
    bool (*init)(struct plugin *);
    void (*destroy)(struct plugin *);
    bool (*activate)(struct plugin *, double, uint32_t, uint32_t);
    void (*deactivate)(struct plugin *), *start, *stop, *reset;
    int (*process)(struct plugin *, void *);
    void **(*extension)(struct plugin *, const char *);
} plugin;
typedef struct { void *count, *describe; plugin *(*create)(void *, void *, const char *); } factory;
typedef struct { uint32_t version[3]; bool (*init)(const char *); void (*deinit)(void); factory *(*find)(const char *); } entry;

static const char *path;
static void *library;
static entry *clap;
static pthread_barrier_t gate;

static void *nothing(void) { return NULL; }
static void *host[11] = {[7] = nothing, nothing, nothing, nothing};
static void handle(int signal) {}

static bool load(void) {
    library = dlopen(path, RTLD_NOW);
    clap = dlsym(library, "clap_entry");
    return clap->init(path);
}

static plugin *create(void) {
    factory *maker = clap->find("clap.plugin-factory");
    plugin *made = maker->create(maker, host, "realtimeanalysis.keys");
    if (!made->init(made) || !made->activate(made, 48000, 1, 8192)) abort();
    return made;
}

static void destroy(plugin *made) {
    made->deactivate(made);
    made->destroy(made);
}

static void process(plugin *made) {
    static float samples[8192], *channels[] = {samples, samples};
    struct { float **data32, **data64; uint64_t count, mask; } bus = {channels, NULL, 2};
    struct { int64_t time, frames; void *transport, *in, *out; uint32_t ins, outs; void *events[2]; } block = {-1, 8192, NULL, &bus, &bus, 1, 1};
    for (int at = 0; at < 8192; at++) samples[at] = at % 100 / 100.0f;
    if (made->process(made, &block) != 1) abort();
}

static void *process_and_outlive(void *made) {
    process(made);
    pthread_barrier_wait(&gate);
    pthread_barrier_wait(&gate);
    return NULL;
}

static int count(const char *folder) {
    int entries = 0;
    DIR *listing = opendir(folder);
    while (readdir(listing)) entries++;
    closedir(listing);
    return entries;
}

// A joined thread stays listed for a moment.
static void report(void) {
    long pages = 0;
    usleep(200000);
    FILE *memory = fopen("/proc/self/statm", "r");
    fscanf(memory, "%*ld %ld", &pages);
    fclose(memory);
    printf("%d %d %ld\n", count("/proc/self/task"), count("/proc/self/fd"), pages * getpagesize() / 1024);
}

static void rounds(int left) {
    for (; left > 0; left--) {
        pthread_t audio;
        if (!load()) abort();
        plugin *made = create();
        pthread_create(&audio, NULL, process_and_outlive, made);
        pthread_barrier_wait(&gate);
        destroy(made);
        clap->deinit();
        dlclose(library);
        pthread_barrier_wait(&gate);
        pthread_join(audio, NULL);
    }
    report();
}

static void instances(int left) {
    for (; left > 0; left--) process(create());
    report();
}

// Shows the window until a line comes in.
static void window(void) {
    const int signals[] = {SIGINT, SIGTERM, SIGCHLD, SIGPIPE};
    for (int at = 0; at < 4; at++) signal(signals[at], handle);
    open("/dev/zero", O_RDONLY);
    load();
    plugin *made = create();
    process(made);
    bool (*show)(plugin *) = made->extension(made, "clap.gui")[13];
    bool (*create_gui)(plugin *, const char *, bool) = made->extension(made, "clap.gui")[2];
    if (!create_gui(made, "x11", true) || !show(made)) abort();
    getchar();
    for (int at = 0; at < 4; at++) puts(signal(signals[at], handle) == handle ? "kept" : "replaced");
    destroy(made);
}

int main(int argc, char **argv) {
    path = argv[1];
    pthread_barrier_init(&gate, NULL, 2);
    if (!strcmp(argv[2], "window")) {
        window();
    } else if (!load()) {
        void *(*vst3_factory)(void) = dlsym(library, "GetPluginFactory");
        puts(vst3_factory() || clap->find("clap.plugin-factory") ? "offered" : "declined");
    } else if (!strcmp(argv[2], "instances")) {
        instances(1);
        instances(32);
    } else {
        rounds(5);
        rounds(100);
    }
}
