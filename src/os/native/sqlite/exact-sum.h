/* A sum that is exact for decimals of up to 15 digits, so that 0.1 and 0.2 make 0.3. A term can be taken out again. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define MOST_PLACES 15

typedef struct {
  /* By their count of decimal places, the sum of the terms' digits. */
  int64_t digits[MOST_PLACES + 1];
  /* The terms that are no such decimals, or for which there was no room, and what rounding has taken from their sum. */
  double rest, lost;
  int64_t terms, reals;
} Sum;

static void add_to_rest(Sum *sum, double term) {
  double total = sum->rest + term, taken = total - sum->rest;
  if (__builtin_isfinite(total)) sum->lost += (sum->rest - (total - taken)) + (term - taken);
  sum->rest = total;
}

static void add_digits(Sum *sum, int64_t digits, int places, double scale, int sign) {
  int64_t *total = &sum->digits[places], result;
  if (sign > 0 ? __builtin_add_overflow(*total, digits, &result) : __builtin_sub_overflow(*total, digits, &result))
    add_to_rest(sum, sign * (digits / scale));
  else *total = result;
}

static void add_integer(Sum *sum, int64_t integer, int sign) {
  sum->terms += sign;
  add_digits(sum, integer, 0, 1, sign);
}

static void add_real(Sum *sum, double real, int sign) {
  sum->terms += sign, sum->reals += sign;
  double scale = 1;
  for (int places = 0; places <= MOST_PLACES && real * scale < 1e15 && real * scale > -1e15; places++, scale *= 10) {
    int64_t digits = real * scale + (real < 0 ? -0.5 : 0.5);
    if (digits / scale == real) return add_digits(sum, digits, places, scale, sign);
  }
  add_to_rest(sum, sign * real);
}

static bool is_integer(const Sum *sum) { return sum->reals == 0 && sum->rest == 0 && sum->lost == 0; }

static double sum_as_double(const Sum *sum) {
  int last = MOST_PLACES;
  while (last > 0 && sum->digits[last] == 0) last--;
  long double digits = 0, scale = 1;
  for (int places = 0; places <= last; places++) digits = 10 * digits + sum->digits[places];
  while (last-- > 0) scale *= 10;
  bool is_exact = sum->rest + sum->lost == 0 && digits < 9e15 && digits > -9e15;
  return is_exact ? (double)digits / (double)scale : (double)(digits / scale + sum->rest + sum->lost);
}
