/* Signal handlers only set flags, in an array that JavaScript reads: one per signal, and at 0 one for any signal. */
#include "addon.h"
#include <poll.h>
#include <pthread.h>
#include <signal.h>

enum { DEFAULT, IGNORE, RECORD };

static volatile int32_t *flags;
static pthread_t interpreter_thread;
static bool children_ignore[NSIG];

static void record_signal(int number) {
  int saved = errno;
  if (pthread_equal(pthread_self(), interpreter_thread)) {
    flags[number] = 1;
    flags[0] = 1;
  } else {
    /* Only a signal on its own thread wakes the interpreter from a blocking call. */
    pthread_kill(interpreter_thread, number);
  }
  errno = saved;
}

SYSCALL(share_signal_flags) {
  napi_ref keep_alive;
  napi_create_reference(call->env, call->argv[0], 1, &keep_alive);
  flags = array_arg(call, 0, NULL);
  interpreter_thread = pthread_self();
  return NULL;
}

SYSCALL(sigaction) {
  int64_t action = int_arg(call, 1);
  struct sigaction setting = {.sa_handler = action == RECORD ? record_signal : action == IGNORE ? SIG_IGN : default_handler(int_arg(call, 0))};
  /* The end of a child is routine, and must not make other calls fail. */
  if (int_arg(call, 0) == SIGCHLD) setting.sa_flags = SA_RESTART;
  return make_result(call, sigaction(int_arg(call, 0), &setting, NULL));
}

SYSCALL(ignore_in_children) {
  children_ignore[(uint64_t)int_arg(call, 0) % NSIG] = true;
  return NULL;
}

static const int ENDING_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
enum { ENDING_COUNT = sizeof ENDING_SIGNALS / sizeof *ENDING_SIGNALS };
static struct sigaction actions_put_aside[ENDING_COUNT];
static volatile sig_atomic_t was_deferred[NSIG];

static void defer(int number) { was_deferred[number] = 1; }

/* Blocking them would not do, since another thread would take them. */
SYSCALL(defer_ending_signals) {
  for (int i = 0; i < ENDING_COUNT; i++)
    sigaction(ENDING_SIGNALS[i], &(struct sigaction){.sa_handler = defer, .sa_flags = SA_RESTART}, &actions_put_aside[i]);
  return NULL;
}

SYSCALL(deliver_ending_signals) {
  for (int i = 0; i < ENDING_COUNT; i++) {
    int number = ENDING_SIGNALS[i];
    sigaction(number, &actions_put_aside[i], NULL);
    if (was_deferred[number]) raise(number);
    was_deferred[number] = 0;
  }
  return NULL;
}

SYSCALL(kill) { return make_result(call, kill(int_arg(call, 0), int_arg(call, 1))); }

/* Takes struct pollfd entries in an Int32Array. A signal recorded just before the wait interrupts it too. */
SYSCALL(poll) {
  struct pollfd *entries = array_arg(call, 0, NULL);
  int64_t count = int_arg(call, 1), milliseconds = int_arg(call, 2);
  if (!flags || milliseconds == 0) return make_result(call, poll(entries, count, milliseconds));
  struct timespec timeout = {milliseconds / 1000, milliseconds % 1000 * 1000000};
  sigset_t all, usual;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  errno = EINTR;
  napi_value result = make_result(call, flags[0] ? -1 : ppoll(entries, count, milliseconds < 0 ? NULL : &timeout, &usual));
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
  return result;
}

void restore_signal_defaults(void) {
  for (int number = 1; number < NSIG; number++)
    sigaction(number, &(struct sigaction){.sa_handler = children_ignore[number] ? SIG_IGN : SIG_DFL}, NULL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
}
