/* What a daemon needs besides sockets. */
#include "addon.h"
#include <sys/mman.h>
#include <syslog.h>

SYSCALL(setsid) { return make_result(call, setsid()); }

SYSCALL(openlog) {
  /* openlog keeps the pointer. */
  static char name[256];
  strncpy(name, string_arg(call, 0), sizeof name - 1);
  openlog(name, LOG_PID | LOG_NDELAY, LOG_DAEMON);
  return NULL;
}

SYSCALL(syslog) {
  syslog(int_arg(call, 0), "%s", string_arg(call, 1));
  return NULL;
}

/* An ArrayBuffer that forks share, until munmap. */
SYSCALL(mmap_shared) {
  size_t length = int_arg(call, 0);
  void *memory = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return make_result(call, -1);
  napi_value buffer;
  napi_create_external_arraybuffer(call->env, memory, length, NULL, NULL, &buffer);
  return buffer;
}

SYSCALL(munmap) {
  size_t length;
  void *memory = array_arg(call, 0, &length);
  return make_result(call, munmap(memory, length));
}
