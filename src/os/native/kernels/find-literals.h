/* The vector form of find_literals. Two rare bytes of a literal pick out the chunks that may hold it, and then those
   are compared in full. Nothing branches on a single candidate, so common literals and near misses stay cheap. */
#pragma once
#include "offsets.h"
#include "probes.h"

/* Small enough to stay in L1 while each literal has its turn. */
#define STRETCH_CHUNKS 256
#define LITERAL_STRETCH (STRETCH_CHUNKS * CHUNK)

#define SAMPLE_CHUNKS 32

/* Where literals start in a stretch. */
typedef struct {
  uint64_t masks[STRETCH_CHUNKS];
  /* A bit for each mask that is not empty. */
  uint64_t occupied[STRETCH_CHUNKS / 64];
} Starts;

INLINE int list_suspect_chunks(const uint8_t *text, int chunks, const Literal *literal, Probes probes, bool folded,
                               int *suspects) {
  const uint8_t *first = text + probes.first, *second = text + probes.second;
  Vector first_value = repeat(literal->values[probes.first]), second_value = repeat(literal->values[probes.second]);
  Vector first_fold = repeat(folded ? literal->folds[probes.first] : 0);
  Vector second_fold = repeat(folded ? literal->folds[probes.second] : 0);
  int count = 0;
  for (int group = 0; group < chunks; group += 64) {
    int size = chunks - group < 64 ? chunks - group : 64;
    /* A bit for each chunk, the last lowest. Appending to the list here would stall the loads that follow. */
    uint64_t suspected = 0;
    UNROLLED_TWICE for (int i = 0; i < size; i++, first += CHUNK, second += CHUNK) {
      Vector flags = {0};
      EACH_PART(part) {
        flags |= equal(load(first, part) | first_fold, first_value) &
                 equal(load(second, part) | second_fold, second_value);
      }
      suspected = suspected * 2 + any_set(flags);
    }
    for (; suspected; suspected &= suspected - 1) suspects[count++] = group + size - 1 - lowest_bit(suspected);
  }
  return count;
}

INLINE uint64_t starts_in_chunk(const uint8_t *chunk, int length, const Vector *values, const Vector *folds) {
  Vector flags[PARTS];
  EACH_PART(part) flags[part] = repeat(0xff);
  for (int i = 0; i < length; i++) {
    EACH_PART(part) flags[part] &= equal(load(chunk + i, part) | folds[i], values[i]);
  }
  return mask_of(flags);
}

/* How many chunks of a sample the probes would pick out. */
INLINE int count_suspects(const uint8_t *text, const Literal *literal, Probes probes) {
  int suspects[SAMPLE_CHUNKS];
  return list_suspect_chunks(text, SAMPLE_CHUNKS, literal, probes, true, suspects);
}

/* Bytes that are rare in general may be in every line of this text, as those of `status=` are in a search for one status. */
TARGET static Probes suit_probes(const uint8_t *text, const Literal *literal, Probes probes) {
  int fewest = count_suspects(text, literal, probes);
  for (Probes other = {probes.first, literal->length - 1}; other.second >= 0 && fewest > SAMPLE_CHUNKS / 8; other.second--) {
    int count = count_suspects(text, literal, other);
    if (count >= fewest) continue;
    fewest = count;
    probes = other;
  }
  return probes;
}

/* Adds the literal's starts among the first `places` bytes of the text. */
INLINE void mark_starts(Starts *starts, const uint8_t *text, int places, const Literal *literal, Probes probes) {
  int suspects[STRETCH_CHUNKS], chunks = (places + CHUNK - 1) / CHUNK;
  int count = literal->folds[probes.first] | literal->folds[probes.second]
                  ? list_suspect_chunks(text, chunks, literal, probes, true, suspects)
                  : list_suspect_chunks(text, chunks, literal, probes, false, suspects);
  if (!count) return;

  Vector values[MAX_LITERAL_LENGTH], folds[MAX_LITERAL_LENGTH];
  for (int i = 0; i < literal->length; i++) {
    values[i] = repeat(literal->values[i]);
    folds[i] = repeat(literal->folds[i]);
  }
  for (int i = 0; i < count; i++) {
    unsigned chunk = suspects[i];
    uint64_t mask = starts_in_chunk(text + chunk * CHUNK, literal->length, values, folds);
    int places_left = places - chunk * CHUNK;
    if (places_left < CHUNK) mask &= first_bits(places_left);
    starts->masks[chunk] |= mask;
    starts->occupied[chunk / 64] |= (uint64_t)(mask != 0) << chunk % 64;
  }
}

/* Leaves `starts` empty for the next stretch. */
INLINE int32_t *take_starts(Starts *starts, int base, int32_t *found) {
  for (int group = 0; group < STRETCH_CHUNKS / 64; group++) {
    for (uint64_t occupied = starts->occupied[group]; occupied; occupied &= occupied - 1) {
      int chunk = group * 64 + lowest_bit(occupied);
      found = store_sparse(found, starts->masks[chunk], base + chunk * CHUNK, 3);
      starts->masks[chunk] = 0;
    }
    starts->occupied[group] = 0;
  }
  return found;
}

TARGET static int find_literals(const uint8_t *bytes, int from, int to, const Literal *literals, int count,
                                int32_t *found) {
  Probes probes[MAX_LITERALS];
  for (int i = 0; i < count; i++) {
    probes[i] = choose_probes(&literals[i]);
    if (to - from >= LITERAL_STRETCH && literals[i].length > 2) probes[i] = suit_probes(bytes + from, &literals[i], probes[i]);
  }
  Starts starts = {{0}, {0}};
  int32_t *end = found;
  for (int left = to - from; left > 0; left -= LITERAL_STRETCH) {
    int at = to - left;
    for (int i = 0; i < count; i++) {
      int places = left - literals[i].length + 1;
      if (places > LITERAL_STRETCH) places = LITERAL_STRETCH;
      if (places > 0) mark_starts(&starts, bytes + at, places, &literals[i], probes[i]);
    }
    end = take_starts(&starts, at, end);
  }
  return end - found;
}
