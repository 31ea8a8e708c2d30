/* The bytes of a literal that find_literals looks for first. */
#pragma once
#include "kernels.h"

/* Two positions in a literal whose bytes are unlikely to occur together by chance. In a literal of one byte, both 0. */
typedef struct {
  int first, second;
} Probes;

Probes choose_probes(const Literal *literal);
