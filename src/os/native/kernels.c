/* Exposes the byte kernels. */
#include "addon.h"
#include "kernels/kernels.h"

static void *memory_arg(Call *call, int index) { return array_arg(call, index, NULL); }

SYSCALL(find_byte) {
  return make_int(call, best_kernels()->find_byte(memory_arg(call, 0), int_arg(call, 1), int_arg(call, 2),
                                                  int_arg(call, 3), memory_arg(call, 4)));
}

SYSCALL(find_specials) {
  return make_int(call, best_kernels()->find_specials(memory_arg(call, 0), int_arg(call, 1), int_arg(call, 2),
                                                      memory_arg(call, 3)));
}

SYSCALL(find_word_edges) {
  return make_int(call, best_kernels()->find_word_edges(memory_arg(call, 0), int_arg(call, 1), int_arg(call, 2),
                                                        int_arg(call, 3), memory_arg(call, 4)));
}

SYSCALL(find_literals) {
  size_t size;
  const Literal *literals = array_arg(call, 3, &size);
  if (size > MAX_LITERALS * sizeof(Literal)) return make_int(call, -EINVAL);
  return make_int(call, best_kernels()->find_literals(memory_arg(call, 0), int_arg(call, 1), int_arg(call, 2), literals,
                                                      size / sizeof(Literal), memory_arg(call, 4)));
}

SYSCALL(match_lines) {
  return make_int(call, best_kernels()->match_lines(memory_arg(call, 0), memory_arg(call, 1), memory_arg(call, 2),
                                                    memory_arg(call, 3), memory_arg(call, 4), memory_arg(call, 5)));
}

SYSCALL(gather) {
  return make_int(call, best_kernels()->gather(memory_arg(call, 0), memory_arg(call, 1), int_arg(call, 2),
                                               int_arg(call, 3), memory_arg(call, 4), int_arg(call, 5),
                                               int_arg(call, 6)));
}

SYSCALL(change_case) {
  best_kernels()->change_case(memory_arg(call, 0), int_arg(call, 1), int_arg(call, 2), int_arg(call, 3),
                              int_arg(call, 4));
  return make_int(call, 0);
}

SYSCALL(index_csv) {
  return make_int(call, best_kernels()->index_csv(memory_arg(call, 0), int_arg(call, 1), int_arg(call, 2),
                                                  int_arg(call, 3), int_arg(call, 4), memory_arg(call, 5),
                                                  memory_arg(call, 6)));
}

SYSCALL(index_json) {
  return make_int(call, best_kernels()->index_json(memory_arg(call, 0), int_arg(call, 1), int_arg(call, 2),
                                                   int_arg(call, 3), memory_arg(call, 4)));
}

SYSCALL(copy) {
  int64_t from = int_arg(call, 1), length = int_arg(call, 2) - from;
  if (length > 0) memcpy(array_arg(call, 3, NULL), (uint8_t *)array_arg(call, 0, NULL) + from, length);
  return make_int(call, length);
}

SYSCALL(find_keys) {
  size_t length;
  KeyTable table = {.slots = array_arg(call, 3, &length), .store = memory_arg(call, 4), .seed = int_arg(call, 5)};
  table.length = length;
  return make_int(call, find_keys(memory_arg(call, 0), memory_arg(call, 1), int_arg(call, 2), &table, memory_arg(call, 6)));
}

SYSCALL(read_decimals) {
  return make_int(call, read_decimals(memory_arg(call, 0), memory_arg(call, 1), int_arg(call, 2), memory_arg(call, 3),
                                      memory_arg(call, 4)));
}

SYSCALL(index_access) {
  return make_int(call, index_access(memory_arg(call, 0), memory_arg(call, 1), int_arg(call, 2), memory_arg(call, 3),
                                     memory_arg(call, 4)));
}

SYSCALL(index_logfmt) {
  return make_int(call, index_logfmt(memory_arg(call, 0), memory_arg(call, 1), int_arg(call, 2), memory_arg(call, 3),
                                     memory_arg(call, 4)));
}
