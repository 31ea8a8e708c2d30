/* Checks every set of kernels that this CPU can run, and prints the name of each that passes. An argument is the
   seed. */
#include <stdio.h>
#include <stdlib.h>

#include "harness.h"

#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

static const struct {
  const char *name;
  Property *holds;
} PROPERTIES[] = {
    {"find_byte", check_find_byte},         {"find_word_edges", check_find_word_edges},
    {"find_literals", check_find_literals}, {"match_lines", check_match_lines},
    {"gather", check_gather},               {"change_case", check_change_case},
    {"index_csv", check_index_csv},         {"index_json", check_index_json},
    {"find_specials", check_find_specials},
};

/* At every alignment: the lengths around a vector or a chunk, then random ones. */
static const int EDGE_LENGTHS[] = {0, 1, 2, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129};
static const int RANDOM_LENGTH_LIMITS[] = {64, 64, 64, 200, 200, 200, 200, 600, 600, 2000, 8000};
/* At one alignment each: around the stretches in which the kernels work, and a whole block. */
static const int LONG_LENGTHS[] = {2047, 2048, 2049, 4096, 16383, 16384, 16385, 16399, 16400, 32768, 40000, 131072};

static void try_properties(const char *name, Trial trial) {
  for (int i = 0; i < COUNT(PROPERTIES); i++) {
    bool held = PROPERTIES[i].holds(trial);
    free_allocations();
    if (held) continue;
    fprintf(stderr, "%s %s differs from its scalar twin at alignment %d, length %d\n", name, PROPERTIES[i].name,
            trial.alignment, trial.length);
    exit(1);
  }
}

static void check(const char *name, const Kernels *kernels) {
  for (int alignment = 0; alignment < 64; alignment++) {
    for (int i = 0; i < COUNT(EDGE_LENGTHS); i++) try_properties(name, (Trial){kernels, alignment, EDGE_LENGTHS[i]});
    for (int i = 0; i < COUNT(RANDOM_LENGTH_LIMITS); i++) {
      try_properties(name, (Trial){kernels, alignment, below(RANDOM_LENGTH_LIMITS[i])});
    }
  }
  for (int i = 0; i < COUNT(LONG_LENGTHS); i++) try_properties(name, (Trial){kernels, below(64), LONG_LENGTHS[i]});
  puts(name);
}

int main(int argc, char **argv) {
  seed(argc > 1 ? strtoull(argv[1], NULL, 10) : 1);
#if defined(HAS_X86_KERNELS)
  check("sse2", &sse2_kernels);
  if (best_kernels() == &avx2_kernels) check("avx2", &avx2_kernels);
#elif defined(HAS_NEON_KERNELS)
  check("neon", &neon_kernels);
#else
  check("scalar", &scalar_kernels);
#endif
  return 0;
}
