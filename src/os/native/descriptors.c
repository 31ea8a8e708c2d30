/* Calls on descriptors. Every new descriptor is close-on-exec. */
#include "addon.h"
#include <fcntl.h>
#include <poll.h>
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

SYSCALL(pread) {
  char *bytes = array_arg(call, 1, NULL);
  return make_result(call, pread(int_arg(call, 0), bytes + int_arg(call, 2), int_arg(call, 3), int_arg(call, 4)));
}

SYSCALL(write) {
  char *bytes = array_arg(call, 1, NULL);
  return make_result(call, write(int_arg(call, 0), bytes + int_arg(call, 2), int_arg(call, 3)));
}

SYSCALL(await_writable) { return make_result(call, poll(&(struct pollfd){int_arg(call, 0), POLLOUT}, 1, -1)); }

SYSCALL(lseek) { return make_result(call, lseek(int_arg(call, 0), int_arg(call, 1), int_arg(call, 2))); }

SYSCALL(dup) { return make_result(call, fcntl(int_arg(call, 0), F_DUPFD_CLOEXEC, (int)int_arg(call, 1))); }

SYSCALL(dup2) { return make_result(call, dup2(int_arg(call, 0), int_arg(call, 1))); }

SYSCALL(keep_on_exec) { return make_result(call, fcntl(int_arg(call, 0), F_SETFD, 0)); }

SYSCALL(flock) { return make_result(call, flock(int_arg(call, 0), int_arg(call, 1))); }

SYSCALL(fsync) { return make_result(call, fsync(int_arg(call, 0))); }

SYSCALL(ftruncate) { return make_result(call, ftruncate(int_arg(call, 0), int_arg(call, 1))); }

SYSCALL(file_type) {
  struct stat status;
  return make_result(call, fstat(int_arg(call, 0), &status) < 0 ? -1 : (int64_t)(status.st_mode & S_IFMT));
}

SYSCALL(descriptor_limit) { return make_int(call, getdtablesize()); }

SYSCALL(isatty) { return make_int(call, isatty(int_arg(call, 0))); }

SYSCALL(set_nonblocking) {
  int fd = int_arg(call, 0), flags = fcntl(fd, F_GETFL);
  return make_result(call, fcntl(fd, F_SETFL, int_arg(call, 1) ? flags | O_NONBLOCK : flags & ~O_NONBLOCK));
}
