/* The vector kernels for x86-64 CPUs with AVX2, BMI and POPCNT. */
#include "kernels.h"

#ifdef HAS_X86_KERNELS
#include <immintrin.h>

#define KERNELS avx2_kernels
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define VECTOR_SIZE 32
#include "vector.h"

INLINE uint64_t bits_of(Vector flags) { return (uint32_t)_mm256_movemask_epi8((__m256i)flags); }

INLINE uint64_t mask_of(const Vector flags[PARTS]) { return bits_of(flags[0]) | bits_of(flags[1]) << 32; }

INLINE bool any_set(Vector flags) { return bits_of(flags); }

INLINE int lowest_bit(uint64_t mask) { return _tzcnt_u64(mask); }

INLINE int count_bits(uint64_t mask) { return __builtin_popcountll(mask); }

#include "vector-kernels.h"
#endif
