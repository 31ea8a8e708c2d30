/* Extended attributes of an open file, which hold its ACL too. */
#include "addon.h"
#include <linux/limits.h>
#include <sys/xattr.h>

static napi_value bytes_result(Call *call, const char *bytes, ssize_t length) {
  napi_value result;
  if (length < 0) return make_result(call, -1);
  napi_create_string_latin1(call->env, bytes, length, &result);
  return result;
}

/* The names, each ended by NUL. */
SYSCALL(flistxattr) {
  char *names = scratch(call, XATTR_LIST_MAX);
  return bytes_result(call, names, flistxattr(int_arg(call, 0), names, XATTR_LIST_MAX));
}

SYSCALL(fgetxattr) {
  char *value = scratch(call, XATTR_SIZE_MAX);
  return bytes_result(call, value, fgetxattr(int_arg(call, 0), string_arg(call, 1), value, XATTR_SIZE_MAX));
}

SYSCALL(fsetxattr) {
  return make_result(call, fsetxattr(int_arg(call, 0), string_arg(call, 1), string_arg(call, 2), int_arg(call, 3), 0));
}

SYSCALL(fremovexattr) { return make_result(call, fremovexattr(int_arg(call, 0), string_arg(call, 1))); }
