/* The vector form of index_csv. A running parity of the quotes gives the bytes that are inside them, as in simdjson. */
#pragma once
#include "offsets.h"

INLINE uint64_t mask_for(const uint8_t *chunk, uint8_t byte) {
  Vector flags[PARTS];
  EACH_PART(part) flags[part] = equal(load(chunk, part), repeat(byte));
  return mask_of(flags);
}

/* Each bit becomes the parity of the bits up to it. */
INLINE uint64_t running_parity(uint64_t mask) {
  UNROLLED for (int shift = 1; shift < CHUNK; shift *= 2) mask ^= mask << shift;
  return mask;
}

TARGET static int index_csv(const uint8_t *bytes, int from, int to, uint8_t separator, bool has_quotes, int32_t *ends,
                            int32_t *rows) {
  int32_t *end = ends, *row = rows;
  int lines = 0;
  /* What the last byte of the chunk before was. */
  uint64_t was_inside = 0, was_edge = 1, was_closing = 0, was_return = 0;
  for (int at = from; at < to; at += CHUNK) {
    const uint8_t *chunk = bytes + at;
    uint64_t wanted = to - at < CHUNK ? first_bits(to - at) : ~0ULL;
    uint64_t quotes = has_quotes ? mask_for(chunk, '"') : 0;
    uint64_t newlines = mask_for(chunk, '\n'), returns = mask_for(chunk, '\r');
    uint64_t inside = running_parity(quotes) ^ was_inside;
    uint64_t edges = (mask_for(chunk, separator) | newlines) & ~inside, closing = quotes & ~inside;

    uint64_t stray_quotes = quotes & inside & ~((edges | closing) << 1 | was_edge | was_closing);
    uint64_t text_after_quotes = (closing << 1 | was_closing) & ~(edges | quotes | returns);
    uint64_t after_lone_returns = (returns << 1 | was_return) & ~newlines;
    uint64_t irregular = (stray_quotes | text_after_quotes | after_lone_returns) & wanted;
    uint64_t taken = edges & wanted & ((irregular & -irregular) - 1);

    for (uint64_t row_ends = taken & newlines; row_ends; row_ends &= row_ends - 1) {
      uint64_t so_far = row_ends ^ (row_ends - 1);
      *row++ = end - ends + count_bits(taken & so_far);
      *row++ = lines + count_bits(newlines & so_far);
    }
    end = store_sparse(end, taken, at, 10);
    if (irregular) return ~((row - rows) / 2);
    lines += count_bits(newlines);
    was_inside = -(inside >> (CHUNK - 1));
    was_edge = edges >> (CHUNK - 1);
    was_closing = closing >> (CHUNK - 1);
    was_return = returns >> (CHUNK - 1);
  }
  return (row - rows) / 2;
}
