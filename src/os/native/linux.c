/* Calls that only Linux has, and that belong to no other file here. */
#include "addon.h"
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/inotify.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/sendfile.h>

/* The advice stops at a mapping that refuses it, so such a range is halved until only that mapping is left out. */
static void advise_fork(uintptr_t start, uintptr_t length, uintptr_t page) {
  if (madvise((void *)start, length, MADV_DOFORK) == 0 || errno != EINVAL || length <= page) return;
  advise_fork(start, length / 2, page);
  advise_fork(start + length / 2, length / 2, page);
}

/* V8 marks its heap as not to be inherited. This needs no /proc, so it also works after chroot. */
void share_memory_with_forks(void) { advise_fork(0, (uintptr_t)1 << 48, sysconf(_SC_PAGESIZE)); }

/* A file with no name, that lives in memory. */
SYSCALL(anonymous_file) { return make_result(call, memfd_create("munger", MFD_CLOEXEC)); }

/* How many cores the affinity mask has. */
SYSCALL(allowed_cores) {
  cpu_set_t sets[8];
  return make_result(call, sched_getaffinity(0, sizeof sets, sets) < 0 ? -1 : CPU_COUNT_S(sizeof sets, sets));
}

SYSCALL(sendfile) {
  off_t offset = int_arg(call, 2);
  return make_result(call, sendfile(int_arg(call, 0), int_arg(call, 1), &offset, int_arg(call, 3)));
}

SYSCALL(epoll_create) { return make_result(call, epoll_create1(EPOLL_CLOEXEC)); }

/* Takes the set, the operation, a descriptor and its events. */
SYSCALL(epoll_ctl) {
  struct epoll_event event = {.events = int_arg(call, 3), .data.fd = int_arg(call, 2)};
  return make_result(call, epoll_ctl(int_arg(call, 0), int_arg(call, 1), event.data.fd, &event));
}

/* Stores the descriptors that are ready in an Int32Array. */
SYSCALL(epoll_wait) {
  struct epoll_event events[256];
  size_t room, most = sizeof events / sizeof *events;
  int32_t *ready = array_arg(call, 1, &room);
  int count = epoll_wait(int_arg(call, 0), events, room < most ? room : most, int_arg(call, 2));
  for (int i = 0; i < count; i++) ready[i] = events[i].data.fd;
  return make_result(call, count);
}

SYSCALL(prefer_huge_pages) {
  size_t words;
  uintptr_t start = (uintptr_t)array_arg(call, 0, &words), skipped = -start % sysconf(_SC_PAGESIZE);
  return make_result(call, madvise((void *)(start + skipped), words * sizeof(int32_t) - skipped, MADV_HUGEPAGE));
}

/* Puts fresh pages in place of all the whole ones in a byte array, shared with later forks or not. Gives the offset of the first. */
SYSCALL(replace_pages) {
  size_t length, page = sysconf(_SC_PAGESIZE);
  uintptr_t start = (uintptr_t)array_arg(call, 0, &length), skipped = -start % page;
  int flags = MAP_FIXED | MAP_ANONYMOUS | (int_arg(call, 1) ? MAP_SHARED : MAP_PRIVATE);
  void *pages = mmap((void *)(start + skipped), (length - skipped) / page * page, PROT_READ | PROT_WRITE, flags, -1, 0);
  return make_result(call, pages == MAP_FAILED ? -1 : (int64_t)skipped);
}

SYSCALL(die_with_parent) { return make_result(call, prctl(PR_SET_PDEATHSIG, SIGKILL)); }

/* The arguments as the kernel has them, each ended by NUL. */
SYSCALL(open_command_line) { return make_result(call, open("/proc/self/cmdline", O_RDONLY | O_CLOEXEC)); }

SYSCALL(inotify_init) { return make_result(call, inotify_init1(IN_NONBLOCK | IN_CLOEXEC)); }

SYSCALL(inotify_add_watch) {
  return make_result(call, inotify_add_watch(int_arg(call, 0), string_arg(call, 1), int_arg(call, 2)));
}

/* Fills a byte array from an offset on, and gives the count. */
SYSCALL(getrandom) {
  size_t length, offset = int_arg(call, 1);
  char *bytes = array_arg(call, 0, &length);
  return make_result(call, getrandom(bytes + offset, length - offset, 0));
}
