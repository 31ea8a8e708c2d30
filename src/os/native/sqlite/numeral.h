/* Numbers as people write them, by the grammar of formats/numerals/spelling.ts. They are compared exactly, at any length. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

/* Its value is 0.DIGITS times ten to the `exponent`. */
typedef struct {
  /* From the first digit that is not 0, with any marks among them. Empty for zero. */
  const uint8_t *digits, *end;
  int64_t exponent;
  bool is_negative;
  /* It has neither a decimal mark nor an exponent. */
  bool is_whole;
} Numeral;

typedef enum { NUMERAL, BLANK, NO_NUMERAL, DOUBTFUL } Verdict;

/* `mark` decides a text that could have either, and if it is 0 such a text is DOUBTFUL, and read with a point. */
Verdict read_numeral(const uint8_t *text, int length, char mark, Numeral *numeral);
/* Sets `order` if both are just digits, with a point among them if that is the `mark`. Sorting spends its time here. */
bool compare_plain(const uint8_t *a, int a_length, const uint8_t *b, int b_length, char mark, int *order);
int compare_numerals(const Numeral *a, const Numeral *b);
bool numeral_as_integer(const Numeral *numeral, int64_t *integer);
double numeral_as_double(const Numeral *numeral);
