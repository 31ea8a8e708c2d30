/* Turns a full heap into a result, in place of V8's crash report. Node-API has no call for this, so some of V8's own are
   linked weakly. */
#include "addon.h"

typedef size_t Callback(void *data, size_t limit, size_t first_limit);

/* Of v8::Isolate. V8's OOM handler would come too late: part of the report is written before it is called. */
__attribute__((weak)) void on_heap_limit(void *isolate, Callback *callback, void *data) __asm__(
    "_ZN2v87Isolate24AddNearHeapLimitCallbackEPFmPvmmES1_");
__attribute__((weak)) void terminate(void *isolate) __asm__("_ZN2v87Isolate18TerminateExecutionEv");
__attribute__((weak)) void cancel_termination(void *isolate) __asm__("_ZN2v87Isolate24CancelTerminateExecutionEv");

/* Room for the allocation that failed, which may be the largest string or array, and for the clean-up. */
static const size_t RESERVE = (size_t)1 << 30;
static bool is_full;

/* Called within the collector, where no JavaScript can run. */
static size_t near_heap_limit(void *isolate, size_t limit, size_t first_limit) {
  if (is_full) {
    static const char message[] = "munger: out of memory\n";
    restore_terminal();
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(1);
  }
  is_full = true;
  terminate(isolate);
  return limit + RESERVE;
}

/* Calls a function. If the heap fills up, that is abandoned without any `catch` or `finally`, and this returns 1. */
SYSCALL(run_until_heap_is_full) {
  bool can_watch = current_isolate && on_heap_limit && terminate && cancel_termination;
  napi_value ignored;
  if (can_watch) on_heap_limit(current_isolate(), near_heap_limit, current_isolate());
  napi_call_function(call->env, call->argv[0], call->argv[0], 0, NULL, &ignored);
  if (!is_full) return NULL;
  cancel_termination(current_isolate());
  napi_get_and_clear_last_exception(call->env, &ignored);
  return make_int(call, 1);
}
