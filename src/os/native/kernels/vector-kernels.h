/* Compiles every vector kernel for the including file's instruction set, and names the set KERNELS. */
#include "change-case.h"
#include "find-bytes.h"
#include "find-literals.h"
#include "gather.h"
#include "index-csv.h"
#include "index-json.h"
#include "match-lines.h"

const Kernels KERNELS = {find_byte, find_specials, find_word_edges, find_literals, match_lines_interleaved,
                         gather, change_case, index_csv, index_json};
