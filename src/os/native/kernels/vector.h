/* What the vector kernels are written in. An instruction set's file defines TARGET and VECTOR_SIZE, includes this,
   and defines the four primitives. The compiler's vector extensions do the rest. */
#pragma once
#include "kernels.h"
#include "unrolling.h"

#define INLINE TARGET ALWAYS_INLINE

/* A chunk is the bytes that one mask describes. */
#define CHUNK 64
#define PARTS (CHUNK / VECTOR_SIZE)
#define EACH_PART(part) UNROLLED for (int part = 0; part < PARTS; part++)

/* A comparison gives flags: a vector of 0xff where it holds, and 0 elsewhere. */
typedef uint8_t Vector __attribute__((vector_size(VECTOR_SIZE)));
typedef int8_t SignedVector __attribute__((vector_size(VECTOR_SIZE)));

/* A bit for each flag of a chunk, the first lowest. */
INLINE uint64_t mask_of(const Vector flags[PARTS]);
INLINE bool any_set(Vector flags);
/* For an empty mask, any number up to 64. */
INLINE int lowest_bit(uint64_t mask);
INLINE int count_bits(uint64_t mask);

INLINE Vector load(const uint8_t *bytes, int part) {
  Vector vector;
  memcpy(&vector, bytes + part * VECTOR_SIZE, VECTOR_SIZE);
  return vector;
}

INLINE void store(uint8_t *bytes, int part, Vector vector) { memcpy(bytes + part * VECTOR_SIZE, &vector, VECTOR_SIZE); }

INLINE Vector repeat(uint8_t byte) { return (Vector){0} + byte; }

INLINE Vector equal(Vector left, Vector right) { return (Vector)(left == right); }

/* Moves the range to the bottom of the signed bytes, since x86 has no unsigned comparison. */
INLINE Vector between(Vector bytes, uint8_t first, uint8_t last) {
  return (Vector)((SignedVector)(bytes + repeat(0x80 - first)) < (SignedVector)repeat(0x81 + last - first));
}

/* The mask of a chunk's first `count` bytes, for a count from 1 to 64. */
INLINE uint64_t first_bits(int count) { return ~0ULL >> (CHUNK - count); }
