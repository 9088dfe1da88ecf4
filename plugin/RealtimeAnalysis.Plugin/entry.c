// What a DAW calls first. It is C because clap_entry is data, and because the managed code would
// abort the DAW on a processor that lacks its instructions. The macOS parts are untried.
#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../../native/processor.h"

#ifdef _WIN32
#include <windows.h>
#define EXPORT __declspec(dllexport)
#else
#include <dlfcn.h>
#include <signal.h>
#define EXPORT __attribute__((visibility("default")))
#endif

// In Entry.cs.
bool rta_start(const char *library_path);
void *rta_vst3_factory(void);
const void *rta_clap_factory(const char *id);

static bool start_runtime(void) {
#ifdef _WIN32
    HMODULE self;
    wchar_t wide[4096];
    char path[4 * 4096] = "";
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, (LPCWSTR)start_runtime, &self);
    GetModuleFileNameW(self, wide, 4096);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, path, sizeof path, NULL, NULL);
    return rta_start(path);
#else
    Dl_info self;
    const char *path = dladdr((void *)start_runtime, &self) ? self.dli_fname : "";
#ifdef __APPLE__
    // Never closed, since the runtime cannot be unloaded.
    dlopen(path, RTLD_NOW | RTLD_NODELETE);
#endif
    // The runtime would have the whole DAW ignore SIGPIPE. The worker blocks it for itself instead.
    struct sigaction pipe_handler;
    sigaction(SIGPIPE, NULL, &pipe_handler);
    bool started = rta_start(path);
    sigaction(SIGPIPE, &pipe_handler, NULL);
    return started;
#endif
}

static bool start(void) {
    static volatile bool started;
    return started || (started = processor_suffices() && start_runtime());
}

EXPORT void *GetPluginFactory(void) { return start() ? rta_vst3_factory() : NULL; }

#if defined(_WIN32)
EXPORT bool InitDll(void) { return start(); }
EXPORT bool ExitDll(void) { return true; }
#elif defined(__APPLE__)
EXPORT bool bundleEntry(void *bundle) { return start(); }
EXPORT bool bundleExit(void) { return true; }
#else
EXPORT bool ModuleEntry(void *library) { return start(); }
EXPORT bool ModuleExit(void) { return true; }
#endif

static bool clap_init(const char *path) { return start(); }
static void clap_deinit(void) {}
static const void *clap_get_factory(const char *id) { return start() ? rta_clap_factory(id) : NULL; }

EXPORT const struct {
    uint32_t major, minor, revision;
    bool (*init)(const char *);
    void (*deinit)(void);
    const void *(*get_factory)(const char *);
} clap_entry = {1, 2, 0, clap_init, clap_deinit, clap_get_factory};
