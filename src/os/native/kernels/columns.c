/* Kernels that take the same cell of many rows. They have only a scalar form. */
#include "kernels.h"

enum { SLOT = 4, PACKED_BYTES = 8, STORED = 12, CLASS_MASK = 15, LONGEST_STORED = 1024 };
enum { AHEAD = 64, LONGEST_DECIMAL = 15 };

/* The first bytes of a word, from none to all four. */
static uint32_t word_at(const uint8_t *bytes, int length) {
  uint32_t word;
  memcpy(&word, bytes, sizeof word);
  return length <= 0 ? 0 : length >= 4 ? word : word & ((1u << 8 * length) - 1);
}

/* These hashes, and the layout of the slots, are those of src/values/key-index.ts. */
static uint32_t tag_of(const uint8_t *key, int length, uint32_t seed) {
  uint32_t hash = seed;
  if (length <= PACKED_BYTES) {
    hash = (hash ^ word_at(key, length)) * 0x9e3779b1;
    hash = (hash ^ hash >> 15 ^ word_at(key + 4, length - 4)) * 0x85ebca6b;
  } else {
    for (int at = 0; at + 4 <= length; at += 4) {
      hash = (hash ^ word_at(key + at, 4)) * 0x9e3779b1;
      hash ^= hash >> 15;
    }
    hash = (hash ^ word_at(key + (length & ~3), length & 3)) * 0x85ebca6b;
  }
  return ((hash ^ hash >> 13) * 0xc2b2ae35 & ~CLASS_MASK) | (length <= PACKED_BYTES ? length : STORED);
}

static bool holds(const int32_t *slot, const int32_t *store, const uint8_t *key, int length) {
  if (length <= PACKED_BYTES)
    return (uint32_t)slot[2] == word_at(key, length) && (uint32_t)slot[3] == word_at(key + 4, length - 4);
  return slot[3] == length && slot[2] >= 0 && memcmp(store + slot[2], key, length) == 0;
}

/* A large table misses the cache twice for each key. So it asks for the slots of many keys, and then for their bytes. */
int find_keys(const uint8_t *bytes, const int32_t *edges, int count, const KeyTable *table, int32_t *found) {
  const int32_t *slots = table->slots;
  int shift = __builtin_clz(table->length) + 1, missing = 0;
  for (int first = 0; first < count; first += AHEAD, edges += 2 * AHEAD) {
    int size = count - first < AHEAD ? count - first : AHEAD;
    uint32_t tags[AHEAD], homes[AHEAD];
    for (int at = 0; at < size; at++) {
      tags[at] = tag_of(bytes + edges[2 * at], edges[2 * at + 1] - edges[2 * at], table->seed);
      homes[at] = tags[at] >> shift & -SLOT;
      __builtin_prefetch(slots + homes[at]);
    }
    for (int at = 0; at < size; at++) {
      while (slots[homes[at]] != 0 && (uint32_t)slots[homes[at] + 1] != tags[at])
        homes[at] = (homes[at] + SLOT) & (table->length - 1);
      if ((tags[at] & CLASS_MASK) == STORED) __builtin_prefetch(table->store + slots[homes[at] + 2]);
    }
    for (int at = 0; at < size; at++) {
      const int32_t *slot = slots + homes[at];
      int length = edges[2 * at + 1] - edges[2 * at];
      bool is_there = slot[0] != 0 && length <= LONGEST_STORED && holds(slot, table->store, bytes + edges[2 * at], length);
      found[first + at] = is_there ? slot[0] - 1 : -1;
      missing += !is_there;
    }
  }
  return missing;
}

int read_decimals(const uint8_t *bytes, const int32_t *edges, int count, double *units, int8_t *places) {
  for (int cell = 0; cell < count; cell++) {
    int start = edges[2 * cell], end = edges[2 * cell + 1], point = -1;
    if (end - start > LONGEST_DECIMAL) return cell;
    int first = start + (start < end && bytes[start] == '-');
    int64_t digits = 0;
    for (int at = first; at < end; at++) {
      unsigned digit = bytes[at] - '0';
      if (digit <= 9) digits = 10 * digits + digit;
      else if (bytes[at] == '.' && point < 0 && at > first && at + 1 < end) point = at;
      else return cell;
    }
    bool may_be_thousands = point == end - 4 && point >= 0 && digits >= 1000 && digits < 1000000;
    if (may_be_thousands || (first > start && digits == 0)) return cell;
    units[cell] = first > start ? -digits : digits;
    places[cell] = start == end ? -1 : point < 0 ? 0 : end - point - 1;
  }
  return count;
}
