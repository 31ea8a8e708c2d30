/* The properties of the kernels that write bytes. */
#include "harness.h"

bool check_gather(Trial trial) {
  int to = trial.alignment + trial.length;
  uint8_t *source = allocate(to + SLACK);
  fill_randomly(source, to + SLACK);

  int next = 2 * below(3), count = next + 2 * below(24), total = 0;
  int32_t *ranges = allocate_ints(count + 1);
  for (int i = 0; i < count; i += 2) {
    int length = PICK(0, below(34), below(34), below(140), 127 + below(3), below(8) ? 1 : trial.length);
    if (length > trial.length) length = trial.length;
    ranges[i] = below(4) ? trial.alignment + below(trial.length - length + 1) : to - length;
    ranges[i + 1] = ranges[i] + length;
    if (i >= next) total += length;
  }
  ranges[count] = -1;

  int filled = below(64), limit = filled + PICK(0, below(total + 1), below(total + 1), total, total + below(9));
  uint8_t *target = allocate(limit + SLACK);
  fill_randomly(target, limit + SLACK);
  uint8_t *expected = duplicate(target, limit);
  int32_t *expected_ranges = duplicate(ranges, (count + 1) * sizeof *ranges);
  int end = scalar_kernels.gather(source, expected_ranges, next, count, expected, filled, limit);
  return trial.kernels->gather(source, ranges, next, count, target, filled, limit) == end &&
         !memcmp(target, expected, end) && !memcmp(ranges, expected_ranges, (count + 1) * sizeof *ranges);
}

bool check_change_case(Trial trial) {
  enum { OVERRUN = 64 };
  int from = trial.alignment, at = from + trial.length + PICK(0, below(64));
  if (below(2)) {
    at = below(64);
    from += (at + trial.length + OVERRUN + 63) / 64 * 64;
  }
  int to = from + trial.length, end = at + trial.length;
  int size = to + SLACK > end + OVERRUN ? to + SLACK : end + OVERRUN;
  uint8_t *bytes = random_text(size, (const uint8_t *)"@AZ[`az{\xc1\xe1", 10), *expected = duplicate(bytes, size);
  bool upper = below(2);
  scalar_kernels.change_case(expected, from, to, upper, at);
  trial.kernels->change_case(bytes, from, to, upper, at);
  memcpy(expected + end, bytes + end, OVERRUN);
  return !memcmp(bytes, expected, size);
}
