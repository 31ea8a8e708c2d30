/* Turns a full heap into a result, in place of V8's crash report. Node-API has no call for this, so some of V8's own are
   linked weakly. */
#include <sys/mman.h>

#include "addon.h"

typedef size_t Callback(void *data, size_t limit, size_t first_limit);

/* Of v8::Isolate. V8's OOM handler would come too late: part of the report is written before it is called. */
__attribute__((weak)) void on_heap_limit(void *isolate, Callback *callback, void *data) __asm__(
    "_ZN2v87Isolate24AddNearHeapLimitCallbackEPFmPvmmES1_");
__attribute__((weak)) void terminate(void *isolate) __asm__("_ZN2v87Isolate18TerminateExecutionEv");
__attribute__((weak)) void cancel_termination(void *isolate) __asm__("_ZN2v87Isolate24CancelTerminateExecutionEv");

__attribute__((weak)) void shrink_heap(void *isolate) __asm__("_ZN2v87Isolate21LowMemoryNotificationEv");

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

/* A deep recursion leaves its pages of the stack in memory, and a young generation that has grown for it. */
SYSCALL(recover_from_depth) {
  size_t page = sysconf(_SC_PAGESIZE);
  char *mark = (char *)(int_arg(call, 0) & -page), *bottom = mark;
  unsigned char is_resident;
  if ((char *)__builtin_frame_address(0) < mark + 64 * page) return NULL;
  if (mincore(mark, page, &is_resident) < 0 || !(is_resident & 1)) return NULL;
  /* The kernel keeps a gap below the stack, where mincore fails. */
  while (mincore(bottom - page, page, &is_resident) == 0) bottom -= page;
  madvise(bottom, mark + page - bottom, MADV_DONTNEED);
  if (current_isolate && shrink_heap) shrink_heap(current_isolate());
  return NULL;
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
