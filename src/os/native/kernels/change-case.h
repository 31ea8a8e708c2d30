/* The vector form of change_case. */
#pragma once
#include "vector.h"

TARGET static void change_case(uint8_t *bytes, int from, int to, bool upper, int at) {
  uint8_t first = upper ? 'a' : 'A';
  for (; from < to; from += VECTOR_SIZE, at += VECTOR_SIZE) {
    Vector text = load(bytes + from, 0);
    store(bytes + at, 0, text ^ (between(text, first, first + 'z' - 'a') & 0x20));
  }
}
