/* Calls on descriptors. Every new descriptor is close-on-exec. */
#include "addon.h"
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

SYSCALL(strerror) { return make_string(call, strerror(int_arg(call, 0))); }

SYSCALL(open) {
  return make_result(call, open(string_arg(call, 0), int_arg(call, 1) | O_CLOEXEC, (mode_t)int_arg(call, 2)));
}

SYSCALL(close) { return make_result(call, close(int_arg(call, 0))); }

SYSCALL(read) {
  char *bytes = array_arg(call, 1, NULL);
  return make_result(call, read(int_arg(call, 0), bytes + int_arg(call, 2), int_arg(call, 3)));
}

SYSCALL(write) {
  char *bytes = array_arg(call, 1, NULL);
  return make_result(call, write(int_arg(call, 0), bytes + int_arg(call, 2), int_arg(call, 3)));
}

SYSCALL(pread) {
  size_t length;
  char *bytes = array_arg(call, 1, &length);
  return make_result(call, pread(int_arg(call, 0), bytes, length, int_arg(call, 2)));
}

SYSCALL(memmem) {
  char *bytes = array_arg(call, 0, NULL), *needle = string_arg(call, 3);
  char *found = memmem(bytes + int_arg(call, 1), int_arg(call, 2), needle, strlen(needle));
  return make_int(call, found ? found - bytes : -1);
}

SYSCALL(lseek) { return make_result(call, lseek(int_arg(call, 0), int_arg(call, 1), int_arg(call, 2))); }

SYSCALL(dup) { return make_result(call, fcntl(int_arg(call, 0), F_DUPFD_CLOEXEC, (int)int_arg(call, 1))); }

SYSCALL(dup2) { return make_result(call, dup2(int_arg(call, 0), int_arg(call, 1))); }

SYSCALL(flock) { return make_result(call, flock(int_arg(call, 0), int_arg(call, 1))); }

SYSCALL(ftruncate) { return make_result(call, ftruncate(int_arg(call, 0), int_arg(call, 1))); }

SYSCALL(file_type) {
  struct stat status;
  return make_result(call, fstat(int_arg(call, 0), &status) < 0 ? -1 : (int64_t)(status.st_mode & S_IFMT));
}

SYSCALL(isatty) { return make_int(call, isatty(int_arg(call, 0))); }

SYSCALL(set_nonblocking) {
  int fd = int_arg(call, 0), flags = fcntl(fd, F_GETFL);
  return make_result(call, fcntl(fd, F_SETFL, int_arg(call, 1) ? flags | O_NONBLOCK : flags & ~O_NONBLOCK));
}
