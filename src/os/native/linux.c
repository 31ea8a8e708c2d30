/* What only Linux has. A port to another system starts here. */
#include "addon.h"
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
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

SYSCALL(sendfile) {
  off_t offset = int_arg(call, 2);
  return make_result(call, sendfile(int_arg(call, 0), int_arg(call, 1), &offset, int_arg(call, 3)));
}

SYSCALL(prefer_huge_pages) {
  size_t words;
  uintptr_t start = (uintptr_t)array_arg(call, 0, &words), skipped = -start % sysconf(_SC_PAGESIZE);
  return make_result(call, madvise((void *)(start + skipped), words * sizeof(int32_t) - skipped, MADV_HUGEPAGE));
}

SYSCALL(die_with_parent) { return make_result(call, prctl(PR_SET_PDEATHSIG, SIGKILL)); }

/* The arguments as the kernel has them, each ended by NUL. */
SYSCALL(open_command_line) { return make_result(call, open("/proc/self/cmdline", O_RDONLY | O_CLOEXEC)); }
