/* The fast form of match_lines. Each step of a DFA waits for the load before it, so a batch of lines advances in
   rounds, a few bytes of each at a time, and the loads of different lines overlap. Lines that are finished drop out
   between rounds. The rounds do not branch on a line's length or fate, which no predictor could guess. */
#include "match-lines.h"

#include "unrolling.h"

#define BATCH 256
#define LANES 6
#define EACH_LANE(lane) UNROLLED for (int lane = 0; lane < LANES; lane++)

/* The first rounds are short, since an anchored pattern rejects most lines at once. */
enum { FIRST_STEPS = 3, SECOND_STEPS = 8, MOST_STEPS = 16 };

/* The rounds take a run from `at` to `stop`, which is before its line's CRLF or LF. */
typedef struct {
  int32_t at, stop;
  uint32_t row;
  int32_t line;
} Run;

typedef struct {
  const uint8_t *bytes;
  const int32_t *line_ends, *hits, *table;
  const Plan *plan;
  /* The first line and the first hit that no batch has taken. */
  int line, hit;
} Search;

ALWAYS_INLINE int min(int left, int right) { return left < right ? left : right; }

ALWAYS_INLINE int max(int left, int right) { return left > right ? left : right; }

ALWAYS_INLINE int last_absorbing_row(const Plan *plan) { return max(plan->dead_row, plan->final_row); }

ALWAYS_INLINE int line_start(const Search *search, int line) {
  return line == search->plan->first_line ? search->plan->from : search->line_ends[line - 1] + 1;
}

/* In an empty line it looks at the LF, since the byte before may not exist. */
ALWAYS_INLINE int stop_of_line(const uint8_t *bytes, int start, int end) {
  return end - (bytes[end - (end > start)] == '\r');
}

static int take_every_line(Search *search, Run *runs) {
  int line = search->line, count = min(search->plan->line_limit - line, BATCH);
  if (!count) return 0;
  int start = line_start(search, line), row = search->plan->line_start_row;
  for (int i = 0; i < count; i++, line++) {
    int end = search->line_ends[line];
    runs[i] = (Run){start, stop_of_line(search->bytes, start, end), row, line};
    start = end + 1;
  }
  search->line = line;
  return count;
}

static int first_hit_from(const int32_t *hits, int count, int offset) {
  int low = 0;
  while (low < count) {
    int middle = low + (count - low) / 2;
    if (hits[middle] < offset) low = middle + 1;
    else count = middle;
  }
  return low;
}

/* The offset must be in one of the lines from `line` to `last`. */
ALWAYS_INLINE int line_holding(const int32_t *line_ends, int line, int last, int offset) {
  enum { STRIDE = 8, LEAP = 64 };
  while (line + LEAP <= last && line_ends[line + LEAP - 1] < offset) line += LEAP;
  while (line + STRIDE <= last && line_ends[line + STRIDE - 1] < offset) line += STRIDE;
  if (line + STRIDE > last) {
    while (line_ends[line] < offset) line++;
    return line;
  }
  int passed = 0;
  UNROLLED for (int i = 0; i < STRIDE - 1; i++) passed += line_ends[line + i] < offset;
  return line + passed;
}

static int take_lines_with_hits(Search *search, Run *runs) {
  const Plan *plan = search->plan;
  const int32_t *hits = search->hits, *line_ends = search->line_ends;
  int line = search->line, hit = search->hit, last = plan->line_limit - 1, count = 0;
  while (count < BATCH && hit < plan->hit_count && hits[hit] <= line_ends[last]) {
    line = line_holding(line_ends, line, last, hits[hit]);
    int start = line_start(search, line), end = line_ends[line], at = max(start, hits[hit] - plan->lead);
    int row = at == start ? plan->line_start_row : plan->start_rows[search->bytes[at - 1]];
    runs[count++] = (Run){at, stop_of_line(search->bytes, start, end), row, line++};
    do hit++;
    while (hit < plan->hit_count && hits[hit] <= end);
  }
  search->line = line;
  search->hit = hit;
  return count;
}

/* Advances each of the active runs by up to `steps` bytes. Keeps those that must go on, and returns their number. */
ALWAYS_INLINE int advance(const Search *search, Run **active, int count, int steps) {
  const uint8_t *bytes = search->bytes;
  const uint32_t *table = (const uint32_t *)search->table, *symbols = (const uint32_t *)search->plan->symbols;
  uint32_t last_absorbing = last_absorbing_row(search->plan);
  Run idle = {active[0]->at, active[0]->at, UNKNOWN_ROW, 0};
  EACH_LANE(lane) active[count + lane] = &idle;

  size_t kept = 0;
  for (int first = 0; first < count; first += LANES) {
    /* A lane takes every step even if that is past its stop. Its trail has the row that it was on there. Volatile, or
       gcc would hold the rows back to store them as vectors, at twice the cost. */
    volatile uint32_t trails[LANES][MOST_STEPS + 1];
    uint32_t rows[LANES];
    const uint8_t *texts[LANES];
    EACH_LANE(lane) {
      texts[lane] = bytes + active[first + lane]->at;
      trails[lane][0] = rows[lane] = active[first + lane]->row;
    }
    UNROLLED for (int step = 0; step < steps; step++) {
      EACH_LANE(lane) {
        rows[lane] = table[rows[lane] + symbols[texts[lane][step]]];
        trails[lane][step + 1] = rows[lane];
      }
    }
    EACH_LANE(lane) {
      Run *run = active[first + lane];
      int left = run->stop - run->at, taken = min(max(left, 0), steps);
      run->at += taken;
      run->row = trails[lane][taken];
      active[kept] = run;
      kept += (left > steps) & (run->row > last_absorbing);
    }
  }
  return kept;
}

/* Idle lanes would double the time of a line that is much longer than the rest of its batch. */
static void finish_alone(const Search *search, Run *run) {
  const uint32_t *table = (const uint32_t *)search->table, *symbols = (const uint32_t *)search->plan->symbols;
  uint32_t row = run->row, last_absorbing = last_absorbing_row(search->plan);
  int at = run->at;
  while (at < run->stop && row > last_absorbing) row = table[row + symbols[search->bytes[at++]]];
  run->at = at;
  run->row = row;
}

static void run_to_stops(const Search *search, Run *runs, int count) {
  Run *active[BATCH + LANES];
  for (int i = 0; i < count; i++) active[i] = &runs[i];
  if (count) count = advance(search, active, count, FIRST_STEPS);
  if (count) count = advance(search, active, count, SECOND_STEPS);
  while (count > 1) count = advance(search, active, count, MOST_STEPS);
  if (count) finish_alone(search, active[0]);
}

static int32_t *store_verdicts(const Search *search, const Run *runs, int count, int32_t *found) {
  const Plan *plan = search->plan;
  const int32_t *table = search->table;
  const int dead = plan->dead_row, final = plan->final_row;
  const int edge = plan->edge_symbol, cr = plan->symbols['\r'], lf = plan->symbols['\n'];

  const Run *living[BATCH];
  size_t living_count = 0;
  for (int i = 0; i < count; i++) {
    living[living_count] = &runs[i];
    living_count += runs[i].row != (uint32_t)dead;
  }

  for (size_t i = 0; i < living_count; i++) {
    const Run *run = living[i];
    int row = run->row;
    /* A run that started between the CR and the LF has missed the first reading, and the CR. */
    bool started_late = run->at > run->stop;
    int before_crlf = started_late ? dead : table[row + edge];
    if (!started_late && run->stop < search->line_ends[run->line]) row = table[row + cr];
    int before_lf = table[row + edge], after_lf = table[table[row + lf] + edge];
    int bits = (before_crlf == final) * BEFORE_CRLF | (before_lf == final) * BEFORE_LF | (after_lf == final) * AFTER_LF;
    bool decided = (before_crlf != UNKNOWN_ROW) & (before_lf != UNKNOWN_ROW) & (after_lf != UNKNOWN_ROW);
    *found = (uint32_t)line_start(search, run->line) << VERDICT_BITS | bits * decided;
    found += !decided | (bits != 0);
  }
  return found;
}

int match_lines_interleaved(const uint8_t *bytes, const int32_t *line_ends, const int32_t *hits, const int32_t *table,
                            const Plan *plan, int32_t *found) {
  if (plan->first_line >= plan->line_limit) return 0;
  Search search = {bytes, line_ends, hits, table, plan, plan->first_line, 0};
  search.hit = first_hit_from(hits, plan->hit_count, plan->from);
  Run runs[BATCH];
  int32_t *end = found;
  int count;
  do {
    count = plan->hit_count == EVERY_LINE ? take_every_line(&search, runs) : take_lines_with_hits(&search, runs);
    run_to_stops(&search, runs, count);
    end = store_verdicts(&search, runs, count, end);
  } while (count == BATCH);
  return end - found;
}
