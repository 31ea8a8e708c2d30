/* What surrounds the process: its variables, its root folder and its host. */
#include "addon.h"

SYSCALL(setenv) { return make_result(call, setenv(string_arg(call, 0), string_arg(call, 1), 1)); }

SYSCALL(unsetenv) { return make_result(call, unsetenv(string_arg(call, 0))); }

SYSCALL(environ) {
  size_t count = 0;
  while (environ && environ[count]) count++;
  napi_value *entries = scratch(call, count * sizeof(napi_value));
  for (size_t i = 0; i < count; i++) entries[i] = make_string(call, environ[i]);
  return make_array(call, count, entries);
}

SYSCALL(chroot) { return make_result(call, chroot(string_arg(call, 0))); }

SYSCALL(gethostname) {
  char name[256] = "";
  return gethostname(name, sizeof name - 1) < 0 ? make_result(call, -1) : make_string(call, name);
}
