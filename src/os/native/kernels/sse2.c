/* The vector kernels for any x86-64 CPU. */
#include "kernels.h"

#ifdef HAS_X86_KERNELS
#include <emmintrin.h>

#define KERNELS sse2_kernels
#define TARGET
#define VECTOR_SIZE 16
#include "vector.h"

INLINE uint64_t bits_of(Vector flags) { return (uint32_t)_mm_movemask_epi8((__m128i)flags); }

INLINE uint64_t mask_of(const Vector flags[PARTS]) {
  return bits_of(flags[0]) | bits_of(flags[1]) << 16 | bits_of(flags[2]) << 32 | bits_of(flags[3]) << 48;
}

INLINE bool any_set(Vector flags) { return bits_of(flags); }

INLINE int lowest_bit(uint64_t mask) { return __builtin_ctzll(mask | 1ULL << 63); }

/* Without the instruction, the builtin is a call. */
INLINE int count_bits(uint64_t mask) {
  mask -= mask >> 1 & 0x5555555555555555;
  mask = (mask & 0x3333333333333333) + (mask >> 2 & 0x3333333333333333);
  return ((mask + (mask >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

#include "vector-kernels.h"
#endif
