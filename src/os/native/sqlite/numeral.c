#include "numeral.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_EXPONENT 1000000000000
/* Further digits change a double only in a contrived tie. */
#define MOST_DIGITS 60

static bool is_digit(const uint8_t *at, const uint8_t *end) { return at < end && *at >= '0' && *at <= '9'; }

static int count_digits(const uint8_t *at, const uint8_t *end) {
  int count = 0;
  while (is_digit(at + count, end)) count++;
  return count;
}

static int blank_at(const uint8_t *at, const uint8_t *end) {
  if (at >= end) return 0;
  if (*at == ' ' || *at == '\t' || *at == '\r' || *at == '\n') return 1;
  return end - at > 1 && at[0] == 0xc2 && at[1] == 0xa0 ? 2 : 0;
}

/* The length of a space or an apostrophe of any kind, or 0. */
static int gap_at(const uint8_t *at, const uint8_t *end) {
  if (*at == ' ' || *at == '\'') return 1;
  if (end - at > 1 && at[0] == 0xc2 && at[1] == 0xa0) return 2;
  return end - at > 2 && at[0] == 0xe2 && at[1] == 0x80 && (at[2] == 0xaf || at[2] == 0x99) ? 3 : 0;
}

/* Passes the digits before the decimal mark, and counts them. NULL if they are in groups that nobody writes. */
static const uint8_t *pass_whole_part(const uint8_t *start, const uint8_t *end, char mark, int64_t *count) {
  int first = count_digits(start, end), last = 0, middle = 0;
  const uint8_t *at = start + first;
  char kind = 0, other = mark == '.' ? ',' : '.';
  for (*count = first; at < end && first > 0; *count += last) {
    int width = *at == other ? 1 : gap_at(at, end), size = width ? count_digits(at + width, end) : 0;
    char this_kind = *at == other ? other : ' ';
    if (size == 0) break;
    if ((kind && kind != this_kind) || (middle && middle != last)) return NULL;
    kind = this_kind, middle = last, last = size;
    at += width + size;
  }
  bool is_indian = middle == 2 && kind == ',' && first <= 2;
  return !kind || (first <= 3 && *start != '0' && last == 3 && (middle == 0 || middle == 3 || is_indian)) ? at : NULL;
}

static const uint8_t *pass_exponent(const uint8_t *at, const uint8_t *end, int64_t *exponent) {
  bool is_negative = at < end && *at == '-';
  if (is_negative || (at < end && *at == '+')) at++;
  if (!is_digit(at, end)) return NULL;
  int64_t size = 0;
  for (; is_digit(at, end); at++)
    if (size < LARGEST_EXPONENT) size = 10 * size + *at - '0';
  *exponent += is_negative ? -size : size;
  return at;
}

static bool read_with(const uint8_t *at, const uint8_t *end, char mark, Numeral *numeral) {
  numeral->is_negative = *at == '-';
  if (*at == '-' || *at == '+') at++;
  const uint8_t *start = at;
  if (!is_digit(at, end) && !(mark == '.' && at < end && *at == '.' && is_digit(at + 1, end))) return false;
  if (!(at = pass_whole_part(at, end, mark, &numeral->exponent))) return false;
  const uint8_t *whole_end = at;
  if (at < end && *at == mark && (mark == '.' || is_digit(at + 1, end))) at += 1 + count_digits(at + 1, end);
  for (; start < at && (*start == '0' || *start == mark); start++) numeral->exponent -= *start == '0';
  numeral->digits = start, numeral->end = at;
  if (at < end && (*at | 0x20) == 'e' && !(at = pass_exponent(at + 1, end, &numeral->exponent))) return false;
  numeral->is_whole = at == whole_end;
  for (int width; (width = blank_at(at, end));) at += width;
  return at == end;
}

Verdict read_numeral(const uint8_t *text, int length, char mark, Numeral *numeral) {
  const uint8_t *end = text + length;
  for (int width; (width = blank_at(text, end));) text += width;
  if (text == end) return BLANK;
  if (!read_with(text, end, mark ? mark : '.', numeral))
    return read_with(text, end, mark == ',' ? '.' : ',', numeral) ? NUMERAL : NO_NUMERAL;
  Numeral other;
  return !mark && read_with(text, end, ',', &other) && compare_numerals(numeral, &other) != 0 ? DOUBTFUL : NUMERAL;
}

/* 0 beyond the last. */
static int next_digit(const uint8_t **at, const uint8_t *end) {
  while (*at < end && !is_digit(*at, end)) ++*at;
  return *at < end ? *(*at)++ - '0' : 0;
}

static int sign_of(const Numeral *numeral) {
  return numeral->digits == numeral->end ? 0 : numeral->is_negative ? -1 : 1;
}

int compare_numerals(const Numeral *a, const Numeral *b) {
  int sign = sign_of(a), order = 0;
  if (sign != sign_of(b) || sign == 0) return sign - sign_of(b);
  if (a->exponent != b->exponent) return a->exponent < b->exponent ? -sign : sign;
  for (const uint8_t *x = a->digits, *y = b->digits; order == 0 && (x < a->end || y < b->end);)
    order = next_digit(&x, a->end) - next_digit(&y, b->end);
  return sign * order;
}

/* The count of digits before any point, or 0 if the text is not plain. */
static inline int plain_whole_digits(const uint8_t *at, const uint8_t *end, char mark) {
  int count = count_digits(at, end);
  at += count;
  return at == end || (*at == '.' && mark == '.' && at + 1 + count_digits(at + 1, end) == end) ? count : 0;
}

bool compare_plain(const uint8_t *a, int a_length, const uint8_t *b, int b_length, char mark, int *order) {
  const uint8_t *a_end = a + a_length, *b_end = b + b_length;
  int a_whole = plain_whole_digits(a, a_end, mark), b_whole = plain_whole_digits(b, b_end, mark);
  if (a_whole == 0 || b_whole == 0) return false;
  for (; a_whole > b_whole && *a == '0'; a++) a_whole--;
  for (; b_whole > a_whole && *b == '0'; b++) b_whole--;
  for (*order = a_whole - b_whole; *order == 0 && (a < a_end || b < b_end);)
    *order = next_digit(&a, a_end) - next_digit(&b, b_end);
  return true;
}

bool numeral_as_integer(const Numeral *numeral, int64_t *integer) {
  if (!numeral->is_whole) return false;
  *integer = 0;
  for (const uint8_t *at = numeral->digits; at < numeral->end;)
    if (__builtin_mul_overflow(*integer, 10, integer) ||
        __builtin_add_overflow(*integer, sign_of(numeral) * next_digit(&at, numeral->end), integer))
      return false;
  return true;
}

double numeral_as_double(const Numeral *numeral) {
  char plain[MOST_DIGITS + 32];
  int count = 0;
  double digits = 0, scale = 1;
  for (const uint8_t *at = numeral->digits; at < numeral->end && count < MOST_DIGITS; at++)
    if (is_digit(at, numeral->end)) digits = 10 * digits + ((plain[count++] = *at) - '0');
  int64_t places = count - numeral->exponent;
  if (count == 0) return 0;
  /* Both are exact, so one division rounds correctly. */
  if (count <= 15 && places >= 0 && places <= 22) {
    while (places-- > 0) scale *= 10;
    return sign_of(numeral) * digits / scale;
  }
  snprintf(plain + count, sizeof plain - count, "e%lld", (long long)-places);
  return sign_of(numeral) * strtod(plain, NULL);
}
