/* The vector form of index_json. The places where plain text stops are listed ahead, a stretch at a time, so that finding
   the end of one string does not have to wait for the one before. */
#pragma once
#include "offsets.h"

#define STOPS_STRETCH 1024
#define STOPS_ROOM (STOPS_STRETCH + 2 * CHUNK)

typedef struct {
  const uint8_t *bytes;
  int32_t *room, *next, *end;
  int listed, to;
} Stops;

INLINE Stops start_stops(const uint8_t *bytes, int from, int to, int32_t *room) {
  return (Stops){bytes, room, room, room, from, to};
}

TARGET static __attribute__((noinline)) int32_t *list_stops(const uint8_t *bytes, int from, int to, int32_t *found) {
  for (int at = from; at < from + STOPS_STRETCH && at <= to; at += CHUNK) {
    Vector flags[PARTS];
    EACH_PART(part) {
      Vector chunk = load(bytes + at, part);
      flags[part] = equal(chunk, repeat('"')) | equal(chunk, repeat('\\')) | between(chunk, 0, ' ' - 1);
    }
    found = store_dense(found, mask_of(flags), at);
  }
  return found;
}

INLINE const uint8_t *end_of_plain_text(Stops *stops, const uint8_t *at) {
  bool follows_next = stops->next + 1 < stops->end && stops->bytes + *stops->next + 1 == at;
  if (__builtin_expect(follows_next, 1)) return stops->bytes + (stops->next += 2)[-1];
  for (;;) {
    while (stops->next < stops->end) {
      const uint8_t *stop = stops->bytes + *stops->next++;
      if (stop >= at) return stop;
    }
    stops->end = list_stops(stops->bytes, stops->listed, stops->to, stops->next = stops->room);
    stops->listed += STOPS_STRETCH;
  }
}

#define JSON_FUNCTION TARGET static
#include "json-grammar.h"
