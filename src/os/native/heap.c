/* Replaces V8's crash report for a full heap. Node-API has no call for this, so two of V8's own are linked weakly. */
#include "addon.h"

typedef size_t Callback(void *data, size_t limit, size_t first_limit);

/* v8::Isolate::GetCurrent and v8::Isolate::AddNearHeapLimitCallback. V8's OOM handler would come too late: part of the
   report is written before it is called. */
__attribute__((weak)) void *current_isolate(void) __asm__("_ZN2v87Isolate10GetCurrentEv");
__attribute__((weak)) void on_heap_limit(void *isolate, Callback *callback, void *data) __asm__(
    "_ZN2v87Isolate24AddNearHeapLimitCallbackEPFmPvmmES1_");

/* Called within the collector, where no JavaScript can run. */
static size_t out_of_memory(void *data, size_t limit, size_t first_limit) {
  static const char message[] = "munger: out of memory\n";
  restore_terminal();
  (void)!write(STDERR_FILENO, message, sizeof message - 1);
  _exit(1);
}

SYSCALL(exit_when_out_of_memory) {
  if (current_isolate && on_heap_limit) on_heap_limit(current_isolate(), out_of_memory, NULL);
  return NULL;
}
