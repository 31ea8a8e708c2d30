/* Files that have no name until they are complete. Only Linux has them. */
#include "addon.h"
#include <fcntl.h>

SYSCALL(open_unnamed) {
#ifdef O_TMPFILE
  return make_result(call, open(string_arg(call, 0), O_TMPFILE | O_RDWR | O_CLOEXEC, (mode_t)int_arg(call, 1)));
#else
  return make_int(call, -EOPNOTSUPP);
#endif
}

SYSCALL(link_following) {
  return make_result(call, linkat(AT_FDCWD, string_arg(call, 0), AT_FDCWD, string_arg(call, 1), AT_SYMLINK_FOLLOW));
}
