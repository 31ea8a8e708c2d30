/* Sets flags of V8 in a running process. Node's own way to do that takes milliseconds to load. */
#include "addon.h"

/* v8::V8::SetFlagsFromString and v8::Isolate::AddGCPrologueCallback */
__attribute__((weak)) void set_flags(const char *flags) __asm__("_ZN2v82V818SetFlagsFromStringEPKc");
__attribute__((weak)) void before_collections(void *isolate, void (*callback)(void *, int, int), int kinds) __asm__(
    "_ZN2v87Isolate21AddGCPrologueCallbackEPFvPS0_NS_6GCTypeENS_15GCCallbackFlagsEES2_");

enum { DEEP_STACK = 2 << 20, EVERY_KIND = -1 };
static char *stack_base;

SYSCALL(set_v8_flags) {
  if (set_flags) set_flags(string_arg(call, 0));
  return NULL;
}

static void choose_growth(void *isolate, int kind, int flags) {
  static int was_deep = -1;
  int is_deep = stack_base - (char *)__builtin_frame_address(0) > DEEP_STACK;
  if (is_deep != was_deep) set_flags(is_deep ? "--semi-space-growth-factor=32" : "--semi-space-growth-factor=1");
  was_deep = is_deep;
}

/* A small young generation stays in the cache. But each collection reads the whole stack, so under a deep one the
   generation may grow, and collections become rare. */
SYSCALL(grow_nursery_only_under_deep_stack) {
  stack_base = __builtin_frame_address(0);
  if (!set_flags || !current_isolate || !before_collections) return NULL;
  /* The first choice is made now, so that the flags do not change under the code caches that are read later. */
  choose_growth(NULL, 0, 0);
  before_collections(current_isolate(), choose_growth, EVERY_KIND);
  return NULL;
}
