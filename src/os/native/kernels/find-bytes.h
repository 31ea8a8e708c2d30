/* The vector forms of find_byte, find_specials and find_word_edges, which differ only in how a chunk becomes a mask. */
#pragma once
#include "offsets.h"

/* The density of one stretch decides how the offsets of the next are stored. */
#define DENSITY_STRETCH (32 * CHUNK)
#define DENSE 0

typedef struct {
  bool for_specials, for_words;
  /* The byte to find; for words, the last of the blanks that begin at tab. */
  uint8_t byte;
  /* 1 if the last chunk ended in a word. */
  uint64_t in_word;
} Scan;

/* `wanted` masks off the bytes that are past the end. */
INLINE uint64_t scan_chunk(Scan *scan, const uint8_t *chunk, uint64_t wanted) {
  Vector flags[PARTS];
  if (scan->for_specials) {
    EACH_PART(part) {
      Vector text = load(chunk, part);
      flags[part] = between(text, 0, 0x1f) | equal(text, repeat('"')) | equal(text, repeat('\\')) | equal(text, repeat(0xed));
    }
    return mask_of(flags) & wanted;
  }
  if (!scan->for_words) {
    EACH_PART(part) flags[part] = equal(load(chunk, part), repeat(scan->byte));
    return mask_of(flags) & wanted;
  }
  EACH_PART(part) flags[part] = equal(load(chunk, part), repeat(' ')) | between(load(chunk, part), '\t', scan->byte);
  uint64_t word = ~mask_of(flags) & wanted, edges = word ^ (word << 1 | scan->in_word);
  scan->in_word = word >> (CHUNK - 1);
  return edges;
}

INLINE int32_t *scan_stretch(Scan *scan, const uint8_t *bytes, int from, int to, int32_t *found, int batch) {
  for (int at = from; at < to; at += CHUNK) {
    uint64_t mask = scan_chunk(scan, bytes + at, ~0ULL);
    found = batch == DENSE ? store_dense(found, mask, at) : store_sparse(found, mask, at, batch);
  }
  return found;
}

INLINE int scan_range(Scan scan, const uint8_t *bytes, int from, int to, int32_t *found) {
  if (from >= to) return 0;
  int32_t *end = found;
  int rest = (to - from) % CHUNK, last_chunk = to - rest;
  int per_stretch = DENSITY_STRETCH;
  while (from < last_chunk) {
    int stop = last_chunk - from > DENSITY_STRETCH ? from + DENSITY_STRETCH : last_chunk;
    int32_t *before = end;
    if (per_stretch <= DENSITY_STRETCH / 56) end = scan_stretch(&scan, bytes, from, stop, end, 2);
    else if (per_stretch <= DENSITY_STRETCH / 28) end = scan_stretch(&scan, bytes, from, stop, end, 4);
    else if (per_stretch <= DENSITY_STRETCH / 12) end = scan_stretch(&scan, bytes, from, stop, end, 8);
    else end = scan_stretch(&scan, bytes, from, stop, end, DENSE);
    per_stretch = end - before;
    from = stop;
  }
  /* Even when it is empty, this chunk ends a word that reaches `to`. */
  return store_sparse(end, scan_chunk(&scan, bytes + last_chunk, (1ULL << rest) - 1), last_chunk, 4) - found;
}

TARGET static int find_byte(const uint8_t *bytes, int from, int to, uint8_t byte, int32_t *found) {
  return scan_range((Scan){.byte = byte}, bytes, from, to, found);
}

TARGET static int find_specials(const uint8_t *bytes, int from, int to, int32_t *found) {
  return scan_range((Scan){.for_specials = true}, bytes, from, to, found);
}

TARGET static int find_word_edges(const uint8_t *bytes, int from, int to, bool all_space, int32_t *found) {
  return scan_range((Scan){.for_words = true, .byte = all_space ? '\r' : '\n'}, bytes, from, to, found);
}
