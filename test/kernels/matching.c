/* The property of match_lines, on random automata. */
#include "harness.h"

enum { ABSORBING_ROWS = 3 };

typedef struct {
  int symbols, living_rows;
  /* One step in this many leads to an absorbing row. */
  int lifetime;
} Shape;

static int random_row(Shape shape, int lifetime) {
  return shape.symbols * (below(lifetime) ? ABSORBING_ROWS + below(shape.living_rows) : below(ABSORBING_ROWS));
}

static int32_t *make_automaton(Plan *plan) {
  Shape shape = {2 + below(7), 1 + below(12), PICK(2, 10, 60, 1 << 30)};
  bool dead_is_first = below(2);
  plan->dead_row = shape.symbols * (dead_is_first ? 1 : 2);
  plan->final_row = shape.symbols * (dead_is_first ? 2 : 1);
  plan->edge_symbol = shape.symbols - 1;
  plan->line_start_row = random_row(shape, 30);
  for (int byte = 0; byte < 256; byte++) {
    plan->symbols[byte] = below(plan->edge_symbol);
    plan->start_rows[byte] = random_row(shape, 10);
  }

  int size = (ABSORBING_ROWS + shape.living_rows) * shape.symbols;
  int32_t *table = allocate_ints(size);
  for (int i = 0; i < size; i++) {
    int symbol = i % shape.symbols;
    /* The edge mostly decides, so that a wrong row shows in the verdict. */
    if (i < ABSORBING_ROWS * shape.symbols) table[i] = i - symbol;
    else if (symbol == plan->edge_symbol && below(6)) table[i] = below(2) ? plan->final_row : plan->dead_row;
    else table[i] = random_row(shape, symbol == plan->edge_symbol ? 2 : shape.lifetime);
  }
  return table;
}

/* Divides the text into lines, the last of which ends at `last_end`. Earlier entries are not to be used. */
static int32_t *make_lines(Plan *plan, uint8_t *bytes, int last_end) {
  int32_t *ends = allocate_ints(plan->first_line + last_end + 1);
  int line = 0, longest = PICK(1, 4, 20, 150, 150, 1 << 20), crlf_in_4 = PICK(0, 2, 4);
  while (line < plan->first_line) ends[line++] = -1000;
  for (int start = plan->from; start <= last_end; line++) {
    int end = start + below(longest);
    if (end > last_end) end = last_end;
    bytes[end] = '\n';
    if (end > start && below(4) < crlf_in_4) bytes[end - 1] = '\r';
    ends[line] = end;
    start = end + 1;
  }
  plan->line_limit = below(30) ? line : plan->first_line;
  return duplicate(ends, line * sizeof *ends);
}

static int32_t *make_hits(Plan *plan, int limit) {
  int32_t *hits = allocate_ints(limit);
  int count = 0, longest_gap = PICK(1, 5, 40, 300, 20000);
  for (int at = below(longest_gap); at < limit; at += 1 + below(longest_gap)) hits[count++] = at;
  plan->hit_count = count;
  plan->lead = PICK(0, 0, 1, 2, below(40), 1 << 30);
  if (!below(3)) plan->hit_count = EVERY_LINE, count = 0;
  return duplicate(hits, count * sizeof *hits);
}

bool check_match_lines(Trial trial) {
  int last_end = trial.alignment + trial.length, size = last_end + 1 + SLACK;
  uint8_t *bytes = random_text(size, (const uint8_t *)"\rabcdefg", 8);
  Plan *plan = allocate(sizeof *plan);
  plan->from = trial.alignment;
  plan->first_line = PICK(0, below(5));
  int32_t *table = make_automaton(plan);
  int32_t *line_ends = make_lines(plan, bytes, last_end);
  int32_t *hits = make_hits(plan, size);
  int lines = plan->line_limit - plan->first_line;
  return TWINS_FIND_THE_SAME(trial, lines, match_lines, bytes, line_ends, hits, table, plan);
}
