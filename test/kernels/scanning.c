/* The properties of the kernels that find offsets. The slack is filled like the text, to tempt them. */
#include "harness.h"

bool check_find_byte(Trial trial) {
  int from = trial.alignment, to = from + trial.length;
  uint8_t byte = PICK('\n', ',', 0, 0x80, 0xff, below(256));
  uint8_t *bytes = random_text(to + SLACK, &byte, 1);
  return TWINS_FIND_THE_SAME(trial, trial.length, find_byte, bytes, from, to, byte);
}

bool check_find_specials(Trial trial) {
  static const uint8_t near_specials[] = {'a', '"', '\\', 0, 0x1f, ' ', 0xed, 0xec, 0x80, 0x9f, '!', ']'};
  int from = trial.alignment, to = from + trial.length;
  uint8_t *bytes = random_text(to + SLACK, near_specials, 1 + below(sizeof near_specials));
  return TWINS_FIND_THE_SAME(trial, trial.length, find_specials, bytes, from, to);
}

bool check_find_word_edges(Trial trial) {
  static const uint8_t blanks_first[] = {' ', '\t', '\n', '\v', '\f', '\r', 8, 14, 31, 33, 0x89, 0xa0};
  int from = trial.alignment, to = from + trial.length;
  uint8_t *bytes = random_text(to + SLACK, blanks_first, 1 + below(sizeof blanks_first));
  bool all_space = below(2);
  return TWINS_FIND_THE_SAME(trial, trial.length + 1, find_word_edges, bytes, from, to, all_space);
}

static void make_literal(Literal *literal, const uint8_t *alphabet, int alphabet_size) {
  /* What follows the length must not matter. */
  fill_randomly((uint8_t *)literal, sizeof *literal);
  literal->length = PICK(1 + below(4), 1 + below(MAX_LITERAL_LENGTH), MAX_LITERAL_LENGTH);
  bool ignores_case = below(2);
  for (int i = 0; i < literal->length; i++) {
    uint8_t byte = alphabet[below(alphabet_size)], lower = byte | 0x20;
    literal->folds[i] = ignores_case && lower >= 'a' && lower <= 'z' && below(8) ? 0x20 : 0;
    literal->values[i] = byte | literal->folds[i];
  }
}

/* Writes the literal, or now and then a near miss. */
static void plant(uint8_t *text, const Literal *literal) {
  for (int i = 0; i < literal->length; i++) text[i] = literal->values[i] ^ (below(2) ? literal->folds[i] : 0);
  if (!below(4)) text[below(literal->length)] ^= 1 << below(8);
}

bool check_find_literals(Trial trial) {
  static const uint8_t alphabet[] = {'a', 'A', 'q', 'Z', ' ', 0, '\n', '@', '`', '7', 0xa9, 0xc3, 0xff};
  int from = trial.alignment, to = from + trial.length, alphabet_size = 1 + below(sizeof alphabet);
  uint8_t *bytes = random_text(to + SLACK, alphabet, alphabet_size);
  int count = PICK(1, 1, 2, 3, 4, 1 + below(MAX_LITERALS));
  Literal *literals = allocate(count * sizeof *literals);
  for (int i = 0; i < count; i++) make_literal(&literals[i], alphabet, alphabet_size);

  for (int left = below(2 + trial.length / 40); left; left--) plant(bytes + below(to + 1), &literals[below(count)]);
  /* Across each power of two, where the kernel may divide its work, and across the end. */
  for (int seam = 64; seam < trial.length; seam *= 2) plant(bytes + from + seam - below(17), &literals[below(count)]);
  const Literal *last = &literals[below(count)];
  if (to > last->length) plant(bytes + to - last->length - 1 + below(3), last);
  return TWINS_FIND_THE_SAME(trial, trial.length, find_literals, bytes, from, to, literals, count);
}
