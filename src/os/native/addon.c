/* Converts between JavaScript and C values, and exports every SYSCALL. */
#include "addon.h"

struct Allocation {
  Allocation *next;
  int64_t memory[];
};

static Export *exports_list;

void add_export(Export *entry) {
  entry->next = exports_list;
  exports_list = entry;
}

void *scratch(Call *call, size_t size) {
  Allocation *allocation = calloc(1, sizeof(Allocation) + size);
  if (!allocation) napi_fatal_error("munger", NAPI_AUTO_LENGTH, "out of memory", NAPI_AUTO_LENGTH);
  allocation->next = call->allocations;
  call->allocations = allocation;
  return allocation->memory;
}

int64_t int_arg(Call *call, int index) {
  int64_t value = 0;
  napi_get_value_int64(call->env, call->argv[index], &value);
  return value;
}

static char *copy_string(Call *call, napi_value value) {
  size_t length = 0;
  napi_get_value_string_latin1(call->env, value, NULL, 0, &length);
  char *text = scratch(call, length + 1);
  napi_get_value_string_latin1(call->env, value, text, length + 1, NULL);
  return text;
}

char *string_arg(Call *call, int index) { return copy_string(call, call->argv[index]); }

char **strings_arg(Call *call, int index) {
  uint32_t count = 0;
  napi_get_array_length(call->env, call->argv[index], &count);
  char **vector = scratch(call, (count + 1) * sizeof(char *));
  for (uint32_t i = 0; i < count; i++) {
    napi_value item;
    napi_get_element(call->env, call->argv[index], i, &item);
    vector[i] = copy_string(call, item);
  }
  return vector;
}

void *array_arg(Call *call, int index, size_t *count) {
  void *data = NULL;
  if (count) *count = 0;
  napi_get_typedarray_info(call->env, call->argv[index], NULL, count, &data, NULL, NULL);
  return data;
}

napi_value make_int(Call *call, int64_t value) {
  napi_value result;
  napi_create_int64(call->env, value, &result);
  return result;
}

napi_value make_result(Call *call, int64_t value) { return make_int(call, value < 0 ? -errno : value); }

napi_value make_string(Call *call, const char *text) {
  napi_value result;
  napi_create_string_latin1(call->env, text ? text : "", NAPI_AUTO_LENGTH, &result);
  return result;
}

napi_value make_array(Call *call, size_t count, const napi_value *items) {
  napi_value result;
  napi_create_array(call->env, &result);
  for (size_t i = 0; i < count; i++) napi_set_element(call->env, result, i, items[i]);
  return result;
}

static napi_value dispatch(napi_env env, napi_callback_info info) {
  Call call = {.env = env};
  size_t count = MAX_ARGUMENTS;
  void *entry;
  napi_get_cb_info(env, info, &count, call.argv, NULL, &entry);
  napi_value result = ((Export *)entry)->body(&call);
  while (call.allocations) {
    Allocation *next = call.allocations->next;
    free(call.allocations);
    call.allocations = next;
  }
  return result;
}

NAPI_MODULE_INIT() {
  for (Export *entry = exports_list; entry; entry = entry->next) {
    napi_value function;
    napi_create_function(env, NULL, 0, dispatch, entry, &function);
    napi_set_named_property(env, exports, entry->name, function);
  }
  return exports;
}
