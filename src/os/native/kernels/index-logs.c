/* Kernels that find the cells in the lines of a log. They have only a scalar form, and leave searching to the C library. */
#include "kernels.h"

enum { IRREGULAR = -1, ACCESS_CELLS = 10, MOST_FORMS = 16, MOST_PAIRS = 256 };

/* A line that is being cut. Once `at` is NULL, it has turned out not to be regular. */
typedef struct {
  const uint8_t *bytes, *at, *end;
  int32_t *edges;
} Line;

static Line line_at(const uint8_t *bytes, const int32_t *line_ends, int number, int32_t *edges) {
  const uint8_t *start = bytes + (number > 0 ? line_ends[number - 1] + 1 : 0), *end = bytes + line_ends[number];
  if (end > start && end[-1] == '\r') end--;
  return (Line){bytes, memchr(start, '\\', end - start) || start == end || *start <= ' ' ? NULL : start, end, edges};
}

static void put(Line *line, const uint8_t *start, const uint8_t *end) {
  *line->edges++ = start - line->bytes;
  *line->edges++ = end - line->bytes;
}

static void expect(Line *line, char byte) { line->at = line->at && line->at < line->end && *line->at == byte ? line->at + 1 : NULL; }

static void put_unless_dash(Line *line, const uint8_t *start, const uint8_t *end) {
  put(line, start, end == start + 1 && *start == '-' ? start : end);
}

/* Takes the text before the next such byte as a cell, and passes the byte. */
static void cut_at(Line *line, char byte) {
  const uint8_t *end = line->at ? memchr(line->at, byte, line->end - line->at) : NULL;
  if (end) put_unless_dash(line, line->at, end);
  line->at = end ? end + 1 : NULL;
}

static void cut_number(Line *line) {
  const uint8_t *start = line->at, *at = start;
  if (!start) return;
  if (at < line->end && *at == '-') at++;
  else while (at < line->end && (unsigned)(*at - '0') <= 9) at++;
  put_unless_dash(line, start, at);
  line->at = at > start ? at : NULL;
}

static bool cut_request(Line *line) {
  const uint8_t *end = line->end, *close = line->at ? memchr(line->at, '"', end - line->at) : NULL;
  if (!close || *line->at == '-') return false;
  line->end = close;
  cut_at(line, ' ');
  cut_at(line, ' ');
  if (!line->at || close - line->at != sizeof "HTTP/1.1" - 1 || memcmp(line->at, "HTTP/", 5) != 0) return false;
  if (memchr(line->at, ' ', close - line->at)) return false;
  put(line, line->at, close);
  line->at = close + 1;
  line->end = end;
  return true;
}

static bool cut_access(Line *line) {
  cut_at(line, ' ');
  expect(line, '-');
  expect(line, ' ');
  if (line->at && *line->at == ' ') return false;
  cut_at(line, ' ');
  expect(line, '[');
  if (line->at && *line->at == '-') return false;
  cut_at(line, ']');
  expect(line, ' ');
  expect(line, '"');
  if (!cut_request(line)) return false;
  for (int number = 0; number < 2; number++) {
    expect(line, ' ');
    cut_number(line);
  }
  for (int quoted = 0; quoted < 2; quoted++) {
    if (line->at == line->end) {
      put(line, line->end, line->end);
      continue;
    }
    expect(line, ' ');
    expect(line, '"');
    cut_at(line, '"');
  }
  return line->at != NULL;
}

int index_access(const uint8_t *bytes, const int32_t *line_ends, int count, int32_t *lines, int32_t *edges) {
  for (int number = 0, node = 0, form = IRREGULAR; number < count; number++) {
    Line line = line_at(bytes, line_ends, number, edges + node);
    bool is_regular = cut_access(&line);
    if (is_regular && form == IRREGULAR) form = number;
    lines[2 * number] = is_regular ? form : IRREGULAR;
    lines[2 * number + 1] = node;
    node += is_regular ? 2 * ACCESS_CELLS : 0;
  }
  return 0;
}

/* The keys of a line, each with its `=`. */
typedef struct {
  int line, count;
  const uint8_t *keys[MOST_PAIRS];
  int lengths[MOST_PAIRS];
} Form;

/* Up to the first byte that is no more than a space, eight at a time. A line end follows. */
static const uint8_t *end_of_word(const uint8_t *at) {
  for (uint64_t word, low;; at += sizeof word) {
    memcpy(&word, at, sizeof word);
    if ((low = (word - 0x2121212121212121) & ~word & 0x8080808080808080)) return at + __builtin_ctzll(low) / 8;
  }
}

static void cut_value(Line *line) {
  const uint8_t *start = line->at, *end;
  if (*start != '"') put(line, start, line->at = end_of_word(start));
  else if (!(end = memchr(start + 1, '"', line->end - start - 1)) || end[1] > ' ') line->at = NULL;
  else put(line, start + 1, (line->at = end + 1) - 1);
  while (line->at && line->at < line->end && *line->at <= ' ') line->at++;
}

static bool has_form(Line *line, const Form *form) {
  for (int pair = 0; pair < form->count; pair++) {
    int length = form->lengths[pair];
    if (!line->at || line->end - line->at < length || memcmp(line->at, form->keys[pair], length) != 0) return false;
    line->at += length;
    cut_value(line);
  }
  return line->at == line->end;
}

static bool learn_form(Line *line, Form *form) {
  for (form->count = 0; line->at && line->at < line->end && form->count < MOST_PAIRS; form->count++) {
    const uint8_t *key = line->at, *sign = key;
    while (*sign > ' ' && *sign != '=' && *sign != '"') sign++;
    if (sign == key || *sign != '=') return false;
    form->keys[form->count] = key;
    form->lengths[form->count] = (line->at = sign + 1) - key;
    cut_value(line);
  }
  return line->at == line->end;
}

int index_logfmt(const uint8_t *bytes, const int32_t *line_ends, int count, int32_t *lines, int32_t *edges) {
  Form forms[MOST_FORMS];
  for (int number = 0, node = 0, known = 0; number < count; number++) {
    const Line start = line_at(bytes, line_ends, number, edges + node);
    Line line;
    int form = 0;
    while (form < known && (line = start, !has_form(&line, &forms[form]))) form++;
    if (form == known && known < MOST_FORMS && (line = start, learn_form(&line, &forms[form]))) forms[known++].line = number;
    lines[2 * number] = form < known ? forms[form].line : IRREGULAR;
    lines[2 * number + 1] = node;
    node += form < known ? 2 * forms[form].count : 0;
  }
  return 0;
}
