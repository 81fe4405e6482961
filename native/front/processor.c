/* The levels are x86-64-v3 and x86-64-v4: an engine may use every instruction of its level, not only the vector ones. */
#include "processor.h"

#if defined(__x86_64__) || defined(_M_X64)

#include <stdbool.h>
#include <stdint.h>

struct leaf { uint32_t eax, ebx, ecx, edx; };

#ifdef _MSC_VER
#include <immintrin.h>
#include <intrin.h>

static struct leaf cpuid(uint32_t number)
{
    int words[4];
    __cpuidex(words, (int)number, 0);
    return (struct leaf){(uint32_t)words[0], (uint32_t)words[1], (uint32_t)words[2], (uint32_t)words[3]};
}

static uint32_t saved_registers(void) { return (uint32_t)_xgetbv(0); }
#else
#include <cpuid.h>

static struct leaf cpuid(uint32_t number)
{
    struct leaf leaf;
    __cpuid_count(number, 0, leaf.eax, leaf.ebx, leaf.ecx, leaf.edx);
    return leaf;
}

static uint32_t saved_registers(void)
{
    uint32_t low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

#define BIT(n) (UINT32_C(1) << (n))

/* Leaf 1, ECX: SSE3, SSSE3, FMA, CMPXCHG16B, SSE4.1, SSE4.2, MOVBE, POPCNT, OSXSAVE, AVX and F16C. */
#define V3_FEATURES (BIT(0) | BIT(9) | BIT(12) | BIT(13) | BIT(19) | BIT(20) | BIT(22) | BIT(23) | BIT(27) | BIT(28) | BIT(29))

/* Leaf 7, EBX: BMI1, AVX2 and BMI2; then AVX-512 F, DQ, CD, BW and VL. */
#define V3_EXTENSIONS (BIT(3) | BIT(5) | BIT(8))
#define V4_EXTENSIONS (BIT(16) | BIT(17) | BIT(28) | BIT(30) | BIT(31))

/* Leaf 0x80000001, ECX. */
#define LZCNT BIT(5)

/* XCR0, the registers that the operating system saves: XMM and YMM; then the masks and both parts of ZMM. */
#define V3_REGISTERS (BIT(1) | BIT(2))
#define V4_REGISTERS (BIT(5) | BIT(6) | BIT(7))

static bool has(uint32_t bits, uint32_t wanted) { return (bits & wanted) == wanted; }

enum level processor_level(void)
{
    /* The order matters: without OSXSAVE, reading XCR0 is an illegal instruction. */
    bool is_v3 = cpuid(0).eax >= 7 && has(cpuid(1).ecx, V3_FEATURES) && has(cpuid(7).ebx, V3_EXTENSIONS)
        && has(cpuid(0x80000001).ecx, LZCNT) && has(saved_registers(), V3_REGISTERS);
    return !is_v3 ? BASELINE : has(cpuid(7).ebx, V4_EXTENSIONS) && has(saved_registers(), V4_REGISTERS) ? AVX512 : AVX2;
}

#else

enum level processor_level(void) { return BASELINE; }

#endif
