/* Calls on the process itself. */
#include "addon.h"
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>

static struct rlimit original_stack;
static bool stack_raised;

/* Raises the stack limit as far toward the argument as is allowed, and returns the result. */
SYSCALL(raise_stack_limit) {
  rlim_t wanted = int_arg(call, 0);
  getrlimit(RLIMIT_STACK, &original_stack);
  if (original_stack.rlim_cur >= wanted) return make_int(call, wanted);
  struct rlimit raised = {wanted < original_stack.rlim_max ? wanted : original_stack.rlim_max, original_stack.rlim_max};
  stack_raised = setrlimit(RLIMIT_STACK, &raised) == 0;
  return make_int(call, stack_raised ? raised.rlim_cur : original_stack.rlim_cur);
}

void restore_stack_limit(void) {
  if (stack_raised) setrlimit(RLIMIT_STACK, &original_stack);
}

/* The new program starts with default signal handling and limits; if it cannot start, ours are put back. */
SYSCALL(execv) {
  char *path = string_arg(call, 0), **argv = strings_arg(call, 1);
  struct sigaction handlers[NSIG];
  struct rlimit stack;
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &handlers[number]);
  getrlimit(RLIMIT_STACK, &stack);
  restore_signal_defaults();
  restore_stack_limit();
  /* Node marks the standard descriptors close-on-exec. */
  for (int fd = 0; fd < 3; fd++) fcntl(fd, F_SETFD, 0);
  napi_value result = make_result(call, execv(path, argv));
  setrlimit(RLIMIT_STACK, &stack);
  for (int number = 1; number < NSIG; number++) sigaction(number, &handlers[number], NULL);
  return result;
}

SYSCALL(exit) { _exit(int_arg(call, 0)); }

SYSCALL(getpid) { return make_int(call, getpid()); }

SYSCALL(getenv) {
  const char *value = getenv(string_arg(call, 0));
  return value ? make_string(call, value) : NULL;
}

/* Roughly where the stack has got to. It grows downward. */
SYSCALL(stack_position) { return make_int(call, (intptr_t)__builtin_frame_address(0)); }
