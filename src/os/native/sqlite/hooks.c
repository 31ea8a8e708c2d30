/* An extension of SQLite, with which text that is a numeral sorts and adds up as its number. formats/sql/ loads it. */
#include "exact-sum.h"
#include "numeral.h"
#include <sqlite3ext.h>
#include <string.h>

static const sqlite3_api_routines *sqlite3_api;

typedef struct {
  const char *name;
  char mark;
  /* Two spellings of a number are two values. */
  bool keeps_spellings;
} Collation;

static const Collation COLLATIONS[] = {
    {"numeral_point", '.', false}, {"numeral_comma", ',', false}, {"numeral_doubtful", 0, false},
    {"mixed_point", '.', true},    {"mixed_comma", ',', true},
};

/* A text may end in a NUL and a letter, which say what kind of JSON it was. */
static int without_tag(const uint8_t *text, int length) {
  return length >= 2 && text[length - 2] == 0 ? length - 2 : length;
}

static int compare_bytes(void *unused, int a_length, const void *a, int b_length, const void *b) {
  int order = memcmp(a, b, a_length < b_length ? a_length : b_length);
  return order ? order : a_length - b_length;
}

/* Numerals come first. */
static int compare_cells(void *data, int a_length, const void *a, int b_length, const void *b) {
  const Collation *collation = data;
  a_length = without_tag(a, a_length), b_length = without_tag(b, b_length);
  char mark = collation->mark ? collation->mark : '.';
  int order = 0;
  if (!compare_plain(a, a_length, b, b_length, mark, &order)) {
    Numeral x, y;
    bool has_x = read_numeral(a, a_length, mark, &x) == NUMERAL, has_y = read_numeral(b, b_length, mark, &y) == NUMERAL;
    if (!has_x && !has_y) return compare_bytes(NULL, a_length, a, b_length, b);
    order = has_x && has_y ? compare_numerals(&x, &y) : has_y - has_x;
  }
  return order == 0 && collation->keeps_spellings ? compare_bytes(NULL, a_length, a, b_length, b) : order;
}

/* These serve only as names, which EXPLAIN shows. */
static void make_label(void *unused, sqlite3 *database, int encoding, const char *name) {
  if (strncmp(name, "label_", 6) == 0) sqlite3_create_collation(database, name, SQLITE_UTF8, NULL, compare_bytes);
}

static bool is_text(sqlite3_value *value) {
  return sqlite3_value_type(value) == SQLITE_TEXT || sqlite3_value_type(value) == SQLITE_BLOB;
}

static Verdict read_value(sqlite3_value *value, char mark, Numeral *numeral) {
  const uint8_t *text = sqlite3_value_text(value);
  return text ? read_numeral(text, without_tag(text, sqlite3_value_bytes(value)), mark, numeral) : BLANK;
}

/* formats/sql/hooks.ts takes the message apart. */
static void refuse(sqlite3_context *context, sqlite3_value *value, Verdict verdict, int column) {
  const char *cause = verdict == DOUBTFUL ? "doubtful" : "text";
  char *message = sqlite3_mprintf("bad cell:%s:%d:%s", cause, column, sqlite3_value_text(value));
  if (message) sqlite3_result_error(context, message, -1);
  else sqlite3_result_error_nomem(context);
  sqlite3_free(message);
}

/* as_number(value, mark, column) refuses other text, and gives the column's number in the error. Without one, text stays. */
static void as_number(sqlite3_context *context, int count, sqlite3_value **args) {
  if (!is_text(args[0])) return sqlite3_result_value(context, args[0]);
  Numeral numeral;
  int64_t integer;
  Verdict verdict = read_value(args[0], sqlite3_value_int(args[1]), &numeral);
  if (verdict == NUMERAL && numeral_as_integer(&numeral, &integer)) sqlite3_result_int64(context, integer);
  else if (verdict == NUMERAL) sqlite3_result_double(context, numeral_as_double(&numeral));
  else if (verdict == DOUBTFUL || (verdict == NO_NUMERAL && count > 2))
    refuse(context, args[0], verdict, count > 2 ? sqlite3_value_int(args[2]) : -1);
  else if (count == 2) sqlite3_result_value(context, args[0]);
}

static void add_value(sqlite3_context *context, sqlite3_value *value, int sign) {
  Sum *sum = sqlite3_aggregate_context(context, sizeof *sum);
  if (!sum) return sqlite3_result_error_nomem(context);
  if (sqlite3_value_type(value) == SQLITE_INTEGER) return add_integer(sum, sqlite3_value_int64(value), sign);
  if (sqlite3_value_type(value) == SQLITE_FLOAT) return add_real(sum, sqlite3_value_double(value), sign);
  Numeral numeral;
  int64_t integer;
  Verdict verdict = is_text(value) ? read_value(value, 0, &numeral) : BLANK;
  /* With no column to ask, a point is a decimal point. */
  if (verdict == DOUBTFUL && !strchr((const char *)sqlite3_value_text(value), ',')) verdict = NUMERAL;
  if (verdict == NUMERAL && numeral_as_integer(&numeral, &integer)) add_integer(sum, integer, sign);
  else if (verdict == NUMERAL) add_real(sum, numeral_as_double(&numeral), sign);
  else if (verdict != BLANK) refuse(context, value, verdict, -1);
}

static void add_term(sqlite3_context *context, int count, sqlite3_value **args) { add_value(context, args[0], 1); }
static void remove_term(sqlite3_context *context, int count, sqlite3_value **args) { add_value(context, args[0], -1); }

static const Sum *sum_with_terms(sqlite3_context *context) {
  const Sum *sum = sqlite3_aggregate_context(context, 0);
  return sum && sum->terms > 0 ? sum : NULL;
}

static void give_sum(sqlite3_context *context) {
  const Sum *sum = sum_with_terms(context);
  if (sum && is_integer(sum)) sqlite3_result_int64(context, sum->digits[0]);
  else if (sum) sqlite3_result_double(context, sum_as_double(sum));
}

static void give_total(sqlite3_context *context) {
  const Sum *sum = sum_with_terms(context);
  sqlite3_result_double(context, sum ? sum_as_double(sum) : 0);
}

static void give_mean(sqlite3_context *context) {
  const Sum *sum = sum_with_terms(context);
  if (sum) sqlite3_result_double(context, sum_as_double(sum) / sum->terms);
}

#define PURE (SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS)

static int replace_aggregate(sqlite3 *database, const char *name, void (*give)(sqlite3_context *)) {
  return sqlite3_create_window_function(database, name, 1, PURE, NULL, add_term, give, give, remove_term, NULL);
}

__attribute__((visibility("default"))) int add_numeral_hooks(sqlite3 *database, char **error,
                                                             const sqlite3_api_routines *api) {
  sqlite3_api = api;
  int status = sqlite3_collation_needed(database, NULL, make_label);
  for (size_t at = 0; at < sizeof COLLATIONS / sizeof *COLLATIONS && !status; at++)
    status = sqlite3_create_collation(database, COLLATIONS[at].name, SQLITE_UTF8, (void *)&COLLATIONS[at], compare_cells);
  for (int count = 2; count <= 3 && !status; count++)
    status = sqlite3_create_function(database, "as_number", count, PURE, NULL, as_number, NULL, NULL);
  if (!status) status = replace_aggregate(database, "sum", give_sum);
  if (!status) status = replace_aggregate(database, "total", give_total);
  return status ? status : replace_aggregate(database, "avg", give_mean);
}
