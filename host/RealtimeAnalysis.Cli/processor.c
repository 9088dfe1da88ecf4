// The runtime aborts on a processor that lacks the instructions it was compiled for. This runs first, and says what to do.
#include "../../native/processor.h"

static const char advice[] =
    "rta: this build needs a processor with AVX2 and FMA. The .NET tool runs without them: see docs/packages.md.\n";

#ifdef _WIN32
#include <windows.h>

static void check_processor(void) {
    if (!processor_suffices()) {
        DWORD written, process;
        WriteFile(GetStdHandle(STD_ERROR_HANDLE), advice, sizeof advice - 1, &written, NULL);

        // After a double click, the console goes with this process.
        if (GetConsoleProcessList(&process, 1) == 1 && GetFileType(GetStdHandle(STD_ERROR_HANDLE)) == FILE_TYPE_CHAR) {
            MessageBoxA(NULL, advice, "RealtimeAnalysis", MB_ICONERROR);
        }

        ExitProcess(1);
    }
}

// The C runtime calls what it finds in these sections in the order of their names, and C++ constructors are in XCU.
#ifdef _MSC_VER
#pragma section(".CRT$XCT", read)
#pragma comment(linker, "/include:rta_check_processor")
__declspec(allocate(".CRT$XCT"))
#else
__attribute__((section(".CRT$XCT"), used))
#endif
void (*const rta_check_processor)(void) = check_processor;
#else
#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void check_processor(void) {
    if (!processor_suffices()) {
        fputs(advice, stderr);
        exit(1);
    }
}
#endif
