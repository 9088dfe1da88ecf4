// The runtime aborts on a processor that lacks the instructions it was compiled for. This runs first, and says what to do.
#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void check_processor(void) {
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
        fputs("rta: this build needs a processor with AVX2 and FMA. The .NET tool runs without them: see docs/packages.md.\n", stderr);
        exit(1);
    }
}
