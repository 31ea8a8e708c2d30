/* Each kernel as the obvious loop: what other CPUs run, and what the fast forms are tested against. */
#include "kernels.h"

static int find_byte(const uint8_t *bytes, int from, int to, uint8_t byte, int32_t *found) {
  int count = 0;
  for (int at = from; at < to; at++) {
    if (bytes[at] == byte) found[count++] = at;
  }
  return count;
}

static int find_specials(const uint8_t *bytes, int from, int to, int32_t *found) {
  int count = 0;
  for (int at = from; at < to; at++) {
    if (bytes[at] < ' ' || bytes[at] == '"' || bytes[at] == '\\' || bytes[at] == 0xed) found[count++] = at;
  }
  return count;
}

static bool is_blank(uint8_t byte, bool all_space) {
  return byte == ' ' || (byte >= '\t' && byte <= (all_space ? '\r' : '\n'));
}

static int find_word_edges(const uint8_t *bytes, int from, int to, bool all_space, int32_t *found) {
  int count = 0;
  for (int at = from; at < to; at++) {
    bool in_word = count % 2;
    if (is_blank(bytes[at], all_space) == in_word) found[count++] = at;
  }
  if (count % 2) found[count++] = to;
  return count;
}

static bool starts_with(const uint8_t *text, int length, const Literal *literal) {
  if (literal->length > length) return false;
  for (int i = 0; i < literal->length; i++) {
    if ((text[i] | literal->folds[i]) != literal->values[i]) return false;
  }
  return true;
}

static int find_literals(const uint8_t *bytes, int from, int to, const Literal *literals, int count, int32_t *found) {
  int stored = 0;
  for (int at = from; at < to; at++) {
    bool matches = false;
    for (int i = 0; i < count && !matches; i++) matches = starts_with(bytes + at, to - at, &literals[i]);
    if (matches) found[stored++] = at;
  }
  return stored;
}

static int match_lines(const uint8_t *bytes, const int32_t *line_ends, const int32_t *hits, const int32_t *table,
                       const Plan *plan, int32_t *found) {
  int count = 0, hit = 0;
  for (int line = plan->first_line; line < plan->line_limit; line++) {
    int start = line == plan->first_line ? plan->from : line_ends[line - 1] + 1, end = line_ends[line];
    int at = start;
    if (plan->hit_count != EVERY_LINE) {
      while (hit < plan->hit_count && hits[hit] < start) hit++;
      if (hit == plan->hit_count || hits[hit] > end) continue;
      if (hits[hit] - plan->lead > start) at = hits[hit] - plan->lead;
    }

    int row = at == start ? plan->line_start_row : plan->start_rows[bytes[at - 1]];
    int reading_ends[VERDICT_BITS] = {end > start && bytes[end - 1] == '\r' ? end - 1 : end, end, end + 1};
    int bits = 0;
    bool undecided = false;
    for (int reading = 0; reading < VERDICT_BITS; reading++) {
      if (at > reading_ends[reading]) continue;
      while (at < reading_ends[reading]) row = table[row + plan->symbols[bytes[at++]]];
      int last_row = table[row + plan->edge_symbol];
      if (last_row == plan->final_row) bits |= 1 << reading;
      if (last_row == UNKNOWN_ROW) undecided = true;
    }
    if (undecided || bits) found[count++] = (uint32_t)start << VERDICT_BITS | (undecided ? 0 : bits);
  }
  return count;
}

static int gather(const uint8_t *source, int32_t *ranges, int next, int count, uint8_t *target, int filled, int limit) {
  for (; next < count; next += 2) {
    int start = ranges[next], end = ranges[next + 1];
    while (start < end && filled < limit) target[filled++] = source[start++];
    if (start < end) {
      ranges[next] = start;
      break;
    }
  }
  ranges[count] = next;
  return filled;
}

static void change_case(uint8_t *bytes, int from, int to, bool upper, int at) {
  uint8_t first = upper ? 'a' : 'A', last = upper ? 'z' : 'Z';
  for (; from < to; from++) {
    uint8_t byte = bytes[from];
    bytes[at++] = byte >= first && byte <= last ? byte ^ 0x20 : byte;
  }
}

static int index_csv(const uint8_t *bytes, int from, int to, uint8_t separator, bool has_quotes, int32_t *ends,
                     int32_t *rows) {
  enum { AT_EDGE, IN_TEXT, IN_QUOTES, AFTER_QUOTES } state = AT_EDGE;
  int cells = 0, count = 0, lines = 0;
  for (int at = from; at < to; at++) {
    uint8_t byte = bytes[at];
    if (at > from && bytes[at - 1] == '\r' && byte != '\n') return ~count;
    lines += byte == '\n';
    if (byte == '"' && has_quotes) {
      if (state == IN_TEXT) return ~count;
      state = state == IN_QUOTES ? AFTER_QUOTES : IN_QUOTES;
    } else if (state == IN_QUOTES) continue;
    else if (byte == separator || byte == '\n') {
      ends[cells++] = at;
      state = AT_EDGE;
      if (byte != '\n') continue;
      rows[2 * count] = cells;
      rows[2 * count++ + 1] = lines;
    } else if (state == AFTER_QUOTES && byte != '\r') return ~count;
    else state = IN_TEXT;
  }
  return count;
}

/* Nothing is listed ahead. */
typedef int32_t *Stops;
#define STOPS_ROOM 1

static Stops start_stops(const uint8_t *bytes, int from, int to, int32_t *room) { return room; }

static const uint8_t *end_of_plain_text(Stops *stops, const uint8_t *at) {
  while (*at != '"' && *at != '\\' && *at >= ' ') at++;
  return at;
}

#define JSON_FUNCTION static
#include "json-grammar.h"

const Kernels scalar_kernels = {find_byte, find_specials, find_word_edges, find_literals, match_lines,
                                gather, change_case, index_csv, index_json};
