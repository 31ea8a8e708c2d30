/* Turns a chunk's mask into offsets. A loop over the bits would mispredict its end in most chunks, so both ways store
   more than there are, and return the end of those that count. */
#pragma once
#include "bit-positions.h"
#include "vector.h"

typedef int32_t Offsets __attribute__((vector_size(VECTOR_SIZE)));
#define OFFSETS_PER_VECTOR (VECTOR_SIZE / 4)

/* Does not branch unless the mask has more than `batch` bits. */
INLINE int32_t *store_sparse(int32_t *found, uint64_t mask, int base, int batch) {
  int32_t *end = found + count_bits(mask);
  do {
    UNROLLED for (int i = 0; i < batch; i++) {
      int32_t offset = base + lowest_bit(mask);
      /* Keeps the compiler from packing the batch into a vector, which is slower than storing it. */
      __asm__("" : "+r"(offset));
      *found++ = offset;
      mask &= mask - 1;
    }
  } while (__builtin_expect(mask != 0, 0));
  return end;
}

/* Takes the same time for any mask. */
INLINE int32_t *store_dense(int32_t *found, uint64_t mask, int base) {
  Offsets bases = (Offsets){0} + base;
  UNROLLED for (int shift = 0; shift < CHUNK; shift += 8) {
    uint8_t bits = mask >> shift;
    UNROLLED for (int i = 0; i < 8; i += OFFSETS_PER_VECTOR) {
      Offsets offsets;
      memcpy(&offsets, &bit_positions[bits][i], sizeof offsets);
      offsets += bases;
      memcpy(found + i, &offsets, sizeof offsets);
    }
    found += bit_counts[bits];
    bases += 8;
  }
  return found;
}
