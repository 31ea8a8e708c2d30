/* A signal has V8 call a function at its next safe point, which even a tight loop has. Running code pays nothing for that. */
#include "addon.h"
#include <signal.h>

/* v8::Isolate::RequestInterrupt */
__attribute__((weak)) void request_interrupt(void *isolate, void (*callback)(void *, void *), void *data) __asm__(
    "_ZN2v87Isolate16RequestInterruptEPFvPS0_PvES2_");

/* Native code has no safe point, and must not keep the process from ending. */
enum { SECONDS_OF_GRACE = 2, LONGEST_REPORT = 1 << 16 };

static void *isolate;
static napi_env environment;
static napi_ref reporters[NSIG];
static bool ends[NSIG];
/* The signal that is being answered. */
static volatile sig_atomic_t requested;

static void end_process(int unused) {
  sigset_t just_this;
  sigemptyset(&just_this);
  sigaddset(&just_this, requested);
  restore_terminal();
  signal(requested, SIG_DFL);
  sigprocmask(SIG_UNBLOCK, &just_this, NULL);
  raise(requested);
}

static void report(void *same_isolate, void *data) {
  static char text[LONGEST_REPORT];
  size_t length = 0;
  napi_handle_scope scope;
  napi_value function, result;
  napi_open_handle_scope(environment, &scope);
  napi_get_reference_value(environment, reporters[requested], &function);
  if (napi_call_function(environment, function, function, 0, NULL, &result) == napi_ok)
    napi_get_value_string_latin1(environment, result, text, sizeof text, &length);
  else napi_get_and_clear_last_exception(environment, &result);
  napi_close_handle_scope(environment, scope);
  if (ends[requested]) restore_terminal();
  (void)!write(STDERR_FILENO, text, length);
  if (ends[requested]) end_process(0);
  requested = 0;
}

static void request_report(int number) {
  if (requested) return;
  int saved = errno;
  requested = number;
  if (ends[number]) {
    signal(SIGALRM, end_process);
    alarm(SECONDS_OF_GRACE);
  }
  request_interrupt(isolate, report, NULL);
  errno = saved;
}

void (*reporting_handler(int number))(int) { return number > 0 && number < NSIG && ends[number] ? request_report : NULL; }

/* Takes a signal, a function that gives the text for stderr, and whether the process is to end afterwards. */
SYSCALL(report_on) {
  int number = (uint64_t)int_arg(call, 0) % NSIG;
  if (!current_isolate || !request_interrupt) return NULL;
  isolate = current_isolate();
  environment = call->env;
  ends[number] = int_arg(call, 2);
  napi_create_reference(environment, call->argv[1], 1, &reporters[number]);
  sigaction(number, &(struct sigaction){.sa_handler = request_report}, NULL);
  return NULL;
}
