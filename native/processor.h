// Asks whether this processor runs the managed code, which is compiled for x86-64-v3 and aborts without it.
#include <stdbool.h>

#if defined(__x86_64__) || defined(_M_X64)
#ifdef _MSC_VER
#include <intrin.h>
#define read_cpuid(leaf, words) __cpuidex((int *)(words), (int)(leaf), 0)
#define saved_registers() _xgetbv(0)
#else
#include <cpuid.h>
#define read_cpuid(leaf, words) __cpuid_count(leaf, 0, (words)[0], (words)[1], (words)[2], (words)[3])
static unsigned saved_registers(void) {
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

// Not by asking the system: early releases of Windows 10 deny AVX2 on any processor.
static bool processor_suffices(void) {
    enum { EAX, EBX, ECX, EDX };
    const unsigned fma_movbe_osxsave_avx = 1u << 12 | 1u << 22 | 1u << 27 | 1u << 28;
    const unsigned bmi1_avx2_bmi2 = 1u << 3 | 1u << 5 | 1u << 8, xmm_ymm = 6;
    unsigned limits[4], basic[4], extended[4];
    read_cpuid(0, limits);
    read_cpuid(1, basic);
    read_cpuid(7, extended);
    return limits[EAX] >= 7
        && (basic[ECX] & fma_movbe_osxsave_avx) == fma_movbe_osxsave_avx
        && (extended[EBX] & bmi1_avx2_bmi2) == bmi1_avx2_bmi2
        && (saved_registers() & xmm_ymm) == xmm_ymm;
}
#else
static bool processor_suffices(void) { return true; }
#endif
