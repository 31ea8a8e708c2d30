/*
 * Preloaded into the command, to spoil one system call on a regular file. SABOTAGE="CALL N HOW" picks the Nth call of
 * write, fsync, close, ftruncate, rename or "any". HOW is "fail", "fail-on" for that call and all later ones, or a signal's
 * number. It leaves a file called "sabotaged" if that call came.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static int is_written_file(int fd) {
  struct stat status;
  return fd > 2 && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

static int fails(const char *call) {
  static int count;
  char wanted[16], how[16];
  int nth;
  if (sscanf(getenv("SABOTAGE"), "%15s %d %15s", wanted, &nth, how) != 3) abort();
  if (strcmp(wanted, call) != 0 && strcmp(wanted, "any") != 0) return 0;
  if (++count < nth || (count > nth && strcmp(how, "fail-on") != 0)) return 0;
  mknod("sabotaged", S_IFREG | 0644, 0);
  if (atoi(how)) return kill(getpid(), atoi(how));
  errno = EIO;
  return 1;
}

ssize_t write(int fd, const void *bytes, size_t length) {
  return is_written_file(fd) && fails("write") ? -1 : syscall(SYS_write, fd, bytes, length);
}

int fsync(int fd) { return is_written_file(fd) && fails("fsync") ? -1 : syscall(SYS_fsync, fd); }

int ftruncate(int fd, off_t length) { return fails("ftruncate") ? -1 : syscall(SYS_ftruncate, fd, length); }

int rename(const char *from, const char *to) { return fails("rename") ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to); }

int close(int fd) {
  int is_watched = is_written_file(fd), result = syscall(SYS_close, fd);
  return is_watched && fails("close") ? -1 : result;
}
