/* The vector form of gather. */
#pragma once
#include "vector.h"

#define FIELD_SIZE 32
#define LINE_SIZE 128

INLINE void copy_fixed(uint8_t *to, const uint8_t *from, int size) {
  UNROLLED for (int part = 0; part < size / VECTOR_SIZE; part++) store(to, part, load(from, part));
}

TARGET static int gather(const uint8_t *source, int32_t *ranges, int next, int count, uint8_t *target, int filled,
                         int limit) {
  for (; next < count; next += 2) {
    const uint8_t *from = source + ranges[next];
    int length = ranges[next + 1] - ranges[next], room = limit - filled;
    if (__builtin_expect(length > room, 0)) {
      if (room <= 0) break;
      memcpy(target + filled, from, room);
      ranges[next] += room;
      filled = limit;
      break;
    }
    /* Copying too much is cheaper than branching on the exact length. The next range overwrites the excess. */
    if (__builtin_expect(length <= FIELD_SIZE, 1)) copy_fixed(target + filled, from, FIELD_SIZE);
    else if (length <= LINE_SIZE) copy_fixed(target + filled, from, LINE_SIZE);
    else memcpy(target + filled, from, length);
    filled += length;
  }
  ranges[count] = next;
  return filled;
}
