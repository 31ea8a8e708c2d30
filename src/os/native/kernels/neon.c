/* The vector kernels for aarch64. */
#include "kernels.h"

#ifdef HAS_NEON_KERNELS
#include <arm_neon.h>

#define KERNELS neon_kernels
#define TARGET
#define VECTOR_SIZE 16
#include "vector.h"

/* NEON has no movemask: each flag keeps a bit of its own, and three rounds of pairwise sums pack them. */
INLINE uint64_t mask_of(const Vector flags[PARTS]) {
  const Vector bits = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  uint8x16_t low = vpaddq_u8((uint8x16_t)(flags[0] & bits), (uint8x16_t)(flags[1] & bits));
  uint8x16_t high = vpaddq_u8((uint8x16_t)(flags[2] & bits), (uint8x16_t)(flags[3] & bits));
  uint8x16_t all = vpaddq_u8(low, high);
  return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(all, all)), 0);
}

INLINE bool any_set(Vector flags) {
  return vgetq_lane_u64(vreinterpretq_u64_u8(vpmaxq_u8((uint8x16_t)flags, (uint8x16_t)flags)), 0);
}

INLINE int lowest_bit(uint64_t mask) { return mask ? __builtin_ctzll(mask) : 64; }

INLINE int count_bits(uint64_t mask) { return __builtin_popcountll(mask); }

#include "vector-kernels.h"
#endif
