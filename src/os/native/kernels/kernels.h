/* The byte kernels of the line engine. src/os/kernels.ts says what each does, and what slack its buffers need. */
#pragma once
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define MAX_LITERALS 16
#define MAX_LITERAL_LENGTH 16

typedef struct {
  uint8_t length;
  uint8_t values[MAX_LITERAL_LENGTH];
  uint8_t folds[MAX_LITERAL_LENGTH];
} Literal;

/* Which lines `match_lines` runs, and how it reads the table. JavaScript fills it in as an Int32Array. */
typedef struct {
  int32_t from, first_line, line_limit;
  int32_t hit_count, lead;
  int32_t edge_symbol, dead_row, final_row, line_start_row;
  int32_t symbols[256];
  int32_t start_rows[256];
} Plan;

enum { EVERY_LINE = -1 };
enum { UNKNOWN_ROW = 0 };
enum { BEFORE_CRLF = 1, BEFORE_LF = 2, AFTER_LF = 4, VERDICT_BITS = 3 };

/* A value in the tape of `index_json`. The members or elements of a container follow it. */
typedef struct {
  int32_t key, start, end, info;
} JsonNode;

enum { JSON_TEXT, JSON_ESCAPED_TEXT, JSON_INTEGER, JSON_NUMBER, JSON_TRUE, JSON_FALSE, JSON_NULL, JSON_OBJECT, JSON_ARRAY };
enum { JSON_HAS_BLANKS = 16, JSON_HAS_ODD_ESCAPES = 32, JSON_NEXT_SHIFT = 6, JSON_KEY_SHIFT = 12 };
enum { JSON_LONGEST_KEY = (1 << JSON_KEY_SHIFT) - 1, JSON_MOST_MEMBERS = 512, JSON_DEEPEST = 64 };

typedef int FindByte(const uint8_t *bytes, int from, int to, uint8_t byte, int32_t *found);
typedef int FindSpecials(const uint8_t *bytes, int from, int to, int32_t *found);
typedef int FindWordEdges(const uint8_t *bytes, int from, int to, bool all_space, int32_t *found);
typedef int FindLiterals(const uint8_t *bytes, int from, int to, const Literal *literals, int count, int32_t *found);
typedef int MatchLines(const uint8_t *bytes, const int32_t *line_ends, const int32_t *hits, const int32_t *table,
                       const Plan *plan, int32_t *found);
typedef int Gather(const uint8_t *source, int32_t *ranges, int next, int count, uint8_t *target, int filled, int limit);
typedef void ChangeCase(uint8_t *bytes, int from, int to, bool upper, int at);
typedef int IndexCsv(const uint8_t *bytes, int from, int to, uint8_t separator, bool has_quotes, int32_t *ends,
                     int32_t *rows);
typedef int IndexJson(uint8_t *bytes, int from, int to, bool has_commas, JsonNode *tape);

typedef struct {
  FindByte *find_byte;
  FindSpecials *find_specials;
  FindWordEdges *find_word_edges;
  FindLiterals *find_literals;
  MatchLines *match_lines;
  Gather *gather;
  ChangeCase *change_case;
  IndexCsv *index_csv;
  IndexJson *index_json;
} Kernels;

extern const Kernels scalar_kernels;
#if defined(__x86_64__)
#define HAS_X86_KERNELS
extern const Kernels sse2_kernels, avx2_kernels;
#elif defined(__AARCH64EL__) && defined(__ARM_NEON)
#define HAS_NEON_KERNELS
extern const Kernels neon_kernels;
#endif

/* The fastest set that this CPU can run. */
const Kernels *best_kernels(void);

typedef struct {
  const int32_t *slots, *store;
  uint32_t length, seed;
} KeyTable;

int find_keys(const uint8_t *bytes, const int32_t *edges, int count, const KeyTable *table, int32_t *found);
int read_decimals(const uint8_t *bytes, const int32_t *edges, int count, double *units, int8_t *places);
int index_access(const uint8_t *bytes, const int32_t *line_ends, int count, int32_t *lines, int32_t *edges);
int index_logfmt(const uint8_t *bytes, const int32_t *line_ends, int count, int32_t *lines, int32_t *edges);
