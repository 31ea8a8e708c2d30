/* Starting and waiting for other processes. */
#include "addon.h"
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>

extern char **environ;

SYSCALL(fork) {
  share_memory_with_forks();
  pid_t pid = fork();
  if (pid == 0) forget_helper_threads();
  return make_result(call, pid);
}

/* Takes a path, argv, the descriptors for 0, 1 and 2, whether an environment follows, and that environment. */
SYSCALL(spawn) {
  char *path = string_arg(call, 0), **argv = strings_arg(call, 1);
  int32_t *standard = array_arg(call, 2, NULL);
  char **environment = int_arg(call, 3) ? strings_arg(call, 4) : environ;
  volatile int failure = 0;
  sigset_t all, usual;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  pid_t pid = vfork();
  if (pid == 0) {
    for (int fd = 0; fd < 3; fd++) standard[fd] == fd ? fcntl(fd, F_SETFD, 0) : dup2(standard[fd], fd);
    restore_stack_limit();
    restore_signal_defaults();
    execve(path, argv, environment);
    failure = errno;
    _exit(127);
  }
  if (pid < 0) failure = errno;
  else if (failure) waitpid(pid, NULL, 0);
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
  return make_int(call, failure ? -failure : pid);
}

/* Stores how the process ended: 0 and its status, 1 and the signal that killed it, or 2 and the one that stopped it. */
SYSCALL(waitpid) {
  int32_t *ending = array_arg(call, 3, NULL);
  int status = 0;
  pid_t pid = waitpid(int_arg(call, 0), &status, (int_arg(call, 1) ? 0 : WNOHANG) | (int_arg(call, 2) ? WUNTRACED : 0));
  ending[0] = WIFEXITED(status) ? 0 : WIFSIGNALED(status) ? 1 : 2;
  ending[1] = WIFEXITED(status) ? WEXITSTATUS(status) : WIFSIGNALED(status) ? WTERMSIG(status) : WSTOPSIG(status);
  return make_result(call, pid);
}

/* Does not reap. */
SYSCALL(is_running) {
  siginfo_t info = {0};
  return make_int(call, waitid(P_PID, int_arg(call, 0), &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid == 0);
}

SYSCALL(pipe) { return make_result(call, pipe2(array_arg(call, 0, NULL), O_CLOEXEC)); }

SYSCALL(socketpair) {
  return make_result(call, socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, array_arg(call, 0, NULL)));
}

SYSCALL(shutdown_writing) { return make_result(call, shutdown(int_arg(call, 0), SHUT_WR)); }

SYSCALL(getppid) { return make_int(call, getppid()); }

SYSCALL(getpgrp) { return make_int(call, getpgrp()); }

SYSCALL(setpgid) { return make_result(call, setpgid(int_arg(call, 0), int_arg(call, 1))); }
