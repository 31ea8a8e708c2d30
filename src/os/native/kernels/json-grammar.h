/* index_json, for a file that has defined JSON_FUNCTION, and `end_of_plain_text` with its `Stops`, which finds the next
   quote, backslash or control byte. Each step returns where it got to, or NULL after noting where it was refused. */
#pragma once
#include "kernels.h"

#define JSON_STEP JSON_FUNCTION __attribute__((always_inline)) inline

typedef const uint8_t *Cursor;

typedef struct {
  const uint8_t *bytes;
  Cursor refused_at;
  /* The last blank, and the last escape that an encoder would have written in another way. */
  Cursor last_blank, last_odd_escape;
  int lines;
  Stops stops;
} JsonScan;

typedef struct {
  JsonNode *node;
  /* A bit for each key, by its hash. Keys are compared only when two share a bit. */
  uint64_t keys;
} OpenContainer;

JSON_STEP Cursor refuse(JsonScan *scan, Cursor at) {
  scan->refused_at = at;
  return NULL;
}

JSON_STEP bool is_digit(uint8_t byte) { return (uint8_t)(byte - '0') < 10; }

JSON_STEP Cursor skip_blanks(JsonScan *scan, Cursor at) {
  for (; __builtin_expect(*at <= ' ', 0); at++) {
    if (*at == '\n') scan->lines++;
    else if (*at != ' ' && *at != '\t' && *at != '\r') break;
    scan->last_blank = at;
  }
  return at;
}

/* From a backslash to the closing quote. */
JSON_STEP Cursor skip_escaped_text(JsonScan *scan, Cursor at) {
  for (; *at == '\\'; at = end_of_plain_text(&scan->stops, at)) {
    uint8_t letter = *++at;
    if (letter == 'u' || letter == '/') scan->last_odd_escape = at;
    else if (!letter || !strchr("\"\\bfnrt", letter)) return refuse(scan, at);
    at++;
    for (int digits = letter == 'u' ? 4 : 0; digits > 0; digits--, at++) {
      if (!is_digit(*at) && (uint8_t)((*at | 0x20) - 'a') >= 6) return refuse(scan, at);
    }
  }
  return *at == '"' ? at : refuse(scan, at);
}

JSON_STEP Cursor skip_digits(JsonScan *scan, Cursor at) {
  if (!is_digit(*at)) return refuse(scan, at);
  while (is_digit(*++at)) continue;
  return at;
}

/* A number that might be too large for a double is refused. */
JSON_STEP Cursor skip_number(JsonScan *scan, Cursor start, int *kind) {
  Cursor first = start + (*start == '-');
  Cursor at = *first == '0' ? first + 1 : skip_digits(scan, first);
  if (!at) return NULL;
  if (at - first > 200) return refuse(scan, start);
  *kind = at - first <= 15 && !(first > start && *first == '0') ? JSON_INTEGER : JSON_NUMBER;
  if (*at == '.') {
    *kind = JSON_NUMBER;
    if (!(at = skip_digits(scan, at + 1))) return NULL;
  }
  if ((*at | 0x20) != 'e') return at;
  *kind = JSON_NUMBER;
  Cursor exponent = at + 1 + (at[1] == '+' || at[1] == '-');
  at = skip_digits(scan, exponent);
  return at && at - exponent > 2 ? refuse(scan, start) : at;
}

JSON_STEP Cursor skip_word(JsonScan *scan, Cursor at, const char *word, int length) {
  if (!memcmp(at, word, length)) return at + length;
  while (*at == *word++) at++;
  return refuse(scan, at);
}

JSON_STEP bool may_repeat_key(JsonScan *scan, JsonNode *tape, OpenContainer *object, JsonNode *member, Cursor key, int length) {
  uint32_t hash = (length + (key[0] << 8) + (key[length >> 1] << 16) + ((uint32_t)key[length - 1] << 24)) * 0x9e3779b1u;
  uint64_t bit = 1ULL << (hash >> 26), before = object->keys;
  object->keys |= bit;
  if (__builtin_expect(!(before & bit), 1)) return false;
  int members = 0;
  for (JsonNode *other = object->node + 1; other < member; other = tape + (other->info >> JSON_NEXT_SHIFT)) {
    if (++members > JSON_MOST_MEMBERS) return true;
    if ((other->key & JSON_LONGEST_KEY) == length && !memcmp(scan->bytes + (other->key >> JSON_KEY_SHIFT), key, length))
      return true;
  }
  return false;
}

/* From a member's key to its value. */
JSON_STEP Cursor read_key(JsonScan *scan, Cursor at, JsonNode *tape, OpenContainer *object, JsonNode *member) {
  if (*at != '"') return refuse(scan, at);
  Cursor key = at + 1, end = end_of_plain_text(&scan->stops, key);
  if (*end != '"') return refuse(scan, end);
  int length = end - key;
  if (length > JSON_LONGEST_KEY || may_repeat_key(scan, tape, object, member, key, length))
    return refuse(scan, at);
  member->key = (key - scan->bytes) << JSON_KEY_SHIFT | length;
  at = skip_blanks(scan, end + 1);
  return *at == ':' ? skip_blanks(scan, at + 1) : refuse(scan, at);
}

JSON_STEP Cursor read_scalar(JsonScan *scan, Cursor at, JsonNode *node, int next) {
  int kind = JSON_TEXT;
  Cursor start = at, end;
  if (*at == '"') {
    end = end_of_plain_text(&scan->stops, ++start);
    if (*end != '"') kind = JSON_ESCAPED_TEXT, end = skip_escaped_text(scan, end);
  } else if (*at == 't') kind = JSON_TRUE, end = skip_word(scan, at, "true", 4);
  else if (*at == 'f') kind = JSON_FALSE, end = skip_word(scan, at, "false", 5);
  else if (*at == 'n') kind = JSON_NULL, end = skip_word(scan, at, "null", 4);
  else end = skip_number(scan, at, &kind);
  if (!end) return NULL;
  node->start = start - scan->bytes;
  node->end = end - scan->bytes;
  node->info = kind | next << JSON_NEXT_SHIFT;
  return end + (start > at);
}

JSON_STEP void close_container(JsonScan *scan, Cursor end, JsonNode *node, int next) {
  Cursor start = scan->bytes + node->start;
  node->end = end - scan->bytes;
  node->info |= (scan->last_blank > start ? JSON_HAS_BLANKS : 0) |
                (scan->last_odd_escape > start ? JSON_HAS_ODD_ESCAPES : 0) | next << JSON_NEXT_SHIFT;
}

/* Reads an object or array into the nodes from `count` on. */
JSON_STEP Cursor read_record(JsonScan *scan, Cursor at, JsonNode *tape, int count) {
  OpenContainer stack[JSON_DEEPEST + 1], *top = stack;
  uint8_t closer = 0;
  for (;;) {
    JsonNode *node = tape + count++;
    if (closer == '}' && !(at = read_key(scan, at, tape, top, node))) return NULL;
    if ((*at | 0x20) == '{') {
      if (top == stack + JSON_DEEPEST) return refuse(scan, at);
      *++top = (OpenContainer){node, 0};
      node->start = at - scan->bytes;
      node->info = *at == '{' ? JSON_OBJECT : JSON_ARRAY;
      closer = *at + 2;
      at = skip_blanks(scan, at + 1);
      if (*at != closer) continue;
    } else if ((at = read_scalar(scan, at, node, count))) at = skip_blanks(scan, at);
    else return NULL;

    while (*at == closer) {
      close_container(scan, ++at, top->node, count);
      if (--top == stack) return at;
      closer = top->node->info == JSON_OBJECT ? '}' : ']';
      at = skip_blanks(scan, at);
    }
    if (*at != ',') return refuse(scan, at);
    at = skip_blanks(scan, at + 1);
  }
}

JSON_FUNCTION int index_json(uint8_t *bytes, int from, int to, bool has_commas, JsonNode *tape) {
  /* No rule accepts a NUL, so no loop needs to test for the end. */
  uint8_t covered = bytes[to];
  bytes[to] = 0;
  int32_t room[STOPS_ROOM];
  JsonScan scan = {.bytes = bytes, .last_blank = bytes, .last_odd_escape = bytes, .stops = start_stops(bytes, from, to, room)};
  int count = 0;
  for (Cursor at = bytes + from;; count = tape[count].info >> JSON_NEXT_SHIFT) {
    scan.refused_at = at = skip_blanks(&scan, at);
    if (has_commas && *at != ',') break;
    scan.refused_at = at = skip_blanks(&scan, at + has_commas);
    if ((*at | 0x20) != '{' || !(at = read_record(&scan, at, tape, count))) break;
    tape[count].key = scan.lines;
    Cursor after = at;
    while (*after == ' ' || *after == '\t' || *after == '\r') after++;
    scan.refused_at = after;
    if (after == bytes + to) break;
  }
  bytes[to] = covered;
  return scan.refused_at == bytes + to ? count : ~count;
}
