/* Seeded choices, and buffers of exact sizes. */
#include <stdlib.h>

#include "harness.h"

static uint64_t state;

void seed(uint64_t value) { state = value; }

/* SplitMix64. */
static uint64_t random_word(void) {
  uint64_t mixed = state += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
  return mixed ^ mixed >> 31;
}

int below(int limit) { return (random_word() >> 32) * limit >> 32; }

#define MAX_ALLOCATIONS 16
static void *allocations[MAX_ALLOCATIONS];
static int allocation_count;

void *allocate(size_t size) {
  if (allocation_count == MAX_ALLOCATIONS || posix_memalign(&allocations[allocation_count], 64, size)) abort();
  return allocations[allocation_count++];
}

int32_t *allocate_ints(size_t count) { return allocate(count * sizeof(int32_t)); }

void *duplicate(const void *memory, size_t size) { return memcpy(allocate(size), memory, size); }

void free_allocations(void) {
  while (allocation_count) free(allocations[--allocation_count]);
}

void fill_randomly(uint8_t *bytes, int size) {
  int at = 0;
  for (; at + 8 <= size; at += 8) {
    uint64_t word = random_word();
    memcpy(bytes + at, &word, 8);
  }
  for (; at < size; at++) bytes[at] = random_word();
}

uint8_t *random_text(int size, const uint8_t *alphabet, int alphabet_size) {
  uint8_t *bytes = allocate(size);
  fill_randomly(bytes, size);
  for (int at = 0; at < size;) {
    int stop = at + PICK(100, 3000, 9000), longest_gap = PICK(1, 1, 3, 10, 30, 80, 200, 5000);
    for (; at < stop && at < size; at += 1 + below(longest_gap)) bytes[at] = alphabet[below(alphabet_size)];
  }
  return bytes;
}
