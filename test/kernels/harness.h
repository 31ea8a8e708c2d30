/* Property tests of the byte kernels: each gives one random case to a set of kernels and to their scalar twins. */
#pragma once
#include <stddef.h>

#include "../../src/os/native/kernels/kernels.h"

/* What callers promise after a range or a result, in elements. */
#define SLACK 128

typedef struct {
  const Kernels *kernels;
  /* The input starts this far past a multiple of 64, and has this many bytes. */
  int alignment, length;
} Trial;

/* Returns whether the twins agreed. */
typedef bool Property(Trial trial);
Property check_find_byte, check_find_word_edges, check_find_literals, check_match_lines, check_gather,
    check_find_specials, check_change_case, check_index_csv, check_index_json;

void seed(uint64_t value);
int below(int limit);
#define PICK(...) ((const int[]){__VA_ARGS__})[below(sizeof((const int[]){__VA_ARGS__}) / sizeof(int))]

/* Exactly `size` bytes at a multiple of 64, so that the sanitizer sees any access past them. */
void *allocate(size_t size);
int32_t *allocate_ints(size_t count);
void *duplicate(const void *memory, size_t size);
void free_allocations(void);

void fill_randomly(uint8_t *bytes, int size);
/* Random bytes, among which those of `alphabet` are anything from absent to everywhere, changing along the way. */
uint8_t *random_text(int size, const uint8_t *alphabet, int alphabet_size);

/* For a kernel whose last argument is `found`, and which stores at most `most` offsets. */
#define TWINS_FIND_THE_SAME(trial, most, kernel, ...)                                \
  ({                                                                                 \
    int32_t *expected = allocate_ints(most), *found = allocate_ints((most) + SLACK); \
    int expected_count = scalar_kernels.kernel(__VA_ARGS__, expected);               \
    trial.kernels->kernel(__VA_ARGS__, found) == expected_count &&                   \
        !memcmp(found, expected, expected_count * sizeof *found);                    \
  })
