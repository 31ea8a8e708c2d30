/* The compiler works these tables out, so that they cost nothing at start-up. */
#include "bit-positions.h"

#define COUNT(byte) __builtin_popcount(byte)

/* The position of set bit number n is the number of prefixes that are too short to hold it. */
#define LACKS(byte, prefix, n) (COUNT((byte) & prefix) <= n)
#define NTH(byte, n)                                                                                     \
  (LACKS(byte, 1, n) + LACKS(byte, 3, n) + LACKS(byte, 7, n) + LACKS(byte, 15, n) + LACKS(byte, 31, n) + \
   LACKS(byte, 63, n) + LACKS(byte, 127, n))
#define POSITIONS(byte) \
  {NTH(byte, 0), NTH(byte, 1), NTH(byte, 2), NTH(byte, 3), NTH(byte, 4), NTH(byte, 5), NTH(byte, 6), NTH(byte, 7)}

#define FOR_4(entry, n) entry(n), entry(n + 1), entry(n + 2), entry(n + 3)
#define FOR_16(entry, n) FOR_4(entry, n), FOR_4(entry, n + 4), FOR_4(entry, n + 8), FOR_4(entry, n + 12)
#define FOR_64(entry, n) FOR_16(entry, n), FOR_16(entry, n + 16), FOR_16(entry, n + 32), FOR_16(entry, n + 48)
#define FOR_256(entry) FOR_64(entry, 0), FOR_64(entry, 64), FOR_64(entry, 128), FOR_64(entry, 192)

const int32_t bit_positions[256][8] = {FOR_256(POSITIONS)};
const uint8_t bit_counts[256] = {FOR_256(COUNT)};
