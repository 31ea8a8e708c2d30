/* What a daemon needs besides sockets. */
#include "addon.h"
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
