/* index_csv and index_json, on records that are mostly well formed, since both stop at the first that is not. */
#include "harness.h"

#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

/* Random pieces, with a random byte spoilt now and then. */
static uint8_t *text_of(Trial trial, const char *const *pieces, int count) {
  int end = trial.alignment + trial.length;
  uint8_t *bytes = allocate(end + SLACK);
  fill_randomly(bytes, end + SLACK);
  for (int at = trial.alignment; at < end;) {
    for (const char *piece = pieces[below(count)]; *piece && at < end; piece++) bytes[at++] = *piece;
  }
  if (trial.length > 0 && below(2)) bytes[trial.alignment + below(trial.length)] = PICK('"', '\r', '\\', '[', ',', 0, 200);
  return bytes;
}

bool check_index_csv(Trial trial) {
  static const char *const PIECES[] = {",", "\n", "a,", "some longer text,", "b\r\n", "\"\",", "\"x,\"\"y\"\"\r\nz\"\n", "\"q\"\r\n"};
  uint8_t *bytes = text_of(trial, PIECES, COUNT(PIECES));
  int from = trial.alignment, to = from + trial.length;
  bool has_quotes = below(4);
  int32_t *expected_ends = allocate_ints(trial.length), *expected_rows = allocate_ints(2 * trial.length);
  int32_t *ends = allocate_ints(trial.length + SLACK), *rows = allocate_ints(2 * trial.length);
  int result = scalar_kernels.index_csv(bytes, from, to, ',', has_quotes, expected_ends, expected_rows);
  if (trial.kernels->index_csv(bytes, from, to, ',', has_quotes, ends, rows) != result) return false;
  int count = result < 0 ? ~result : result;
  return count == 0 || (!memcmp(rows, expected_rows, 2 * count * sizeof *rows) &&
                        !memcmp(ends, expected_ends, rows[2 * count - 2] * sizeof *ends));
}

bool check_index_json(Trial trial) {
  static const char *const PIECES[] = {
      "{}\n", "[1,2,3,4,5,6,7,8,9]", "[[[[[]]]]] \r\n", "{\"a\": [true, false, null], \"\": -1.5e3}\n",
      "{\"a key that is longer than any vector of bytes\":\"and a value that is too, \\\"with\\\" \\u00e9scapes\"}",
  };
  uint8_t *bytes = text_of(trial, PIECES, COUNT(PIECES));
  int from = trial.alignment, to = from + trial.length, most = 4 * (trial.length / 2 + SLACK);
  uint8_t after = bytes[to];
  JsonNode *expected = (JsonNode *)allocate_ints(most), *tape = (JsonNode *)allocate_ints(most);
  memcpy(tape, expected, most * sizeof(int32_t));
  int result = scalar_kernels.index_json(bytes, from, to, false, expected);
  return trial.kernels->index_json(bytes, from, to, false, tape) == result && bytes[to] == after &&
         !memcmp(tape, expected, (result < 0 ? ~result : result) * sizeof *tape);
}
