/* For each byte, the positions of its set bits, ascending, and how many there are. */
#pragma once
#include <stdint.h>

/* Hidden, so that position-independent code reaches them directly. */
extern const int32_t bit_positions[256][8] __attribute__((visibility("hidden"), aligned(32)));
extern const uint8_t bit_counts[256] __attribute__((visibility("hidden")));
