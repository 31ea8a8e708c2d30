/*
 * A forked child has none of Node's helper threads. From Node 26, V8 offers them part of each collection even under
 * --single-threaded, and waking a thread that is not there hangs. V8 does itself what no helper takes, so the child's
 * platform object gets a copy of its table of methods in which such offers are dropped.
 */
#include "addon.h"

/* v8::Isolate::GetCurrentContext, node::GetCurrentEnvironment, node::GetMultiIsolatePlatform, and
   node::NodePlatform::PostTaskOnWorkerThreadImpl */
__attribute__((weak)) void *context_of(void *isolate) __asm__("_ZN2v87Isolate17GetCurrentContextEv");
__attribute__((weak)) void *environment_of(void *context) __asm__("_ZN4node21GetCurrentEnvironmentEN2v85LocalINS0_7ContextEEE");
__attribute__((weak)) void ***platform_of(void *environment) __asm__("_ZN4node23GetMultiIsolatePlatformEPNS_11EnvironmentE");
__attribute__((weak)) void post_task(void) __asm__(
    "_ZN4node12NodePlatform26PostTaskOnWorkerThreadImplEN2v812TaskPriorityESt10unique_ptrINS1_4TaskESt14default_"
    "deleteIS4_EERKNS1_14SourceLocationE");

/* The table has two words before its methods. Its length is not known, so the copy takes in some of what follows. */
enum { HEADER = 2, MOST_METHODS = 64 };
static void *childs_table[HEADER + MOST_METHODS];

/* The caller frees the task. */
static void drop_task(void) {}

void forget_helper_threads(void) {
  if (!current_isolate || !context_of || !environment_of || !platform_of || !post_task) return;
  void ***platform = platform_of(environment_of(context_of(current_isolate()))), **methods = *platform;
  size_t index = 0;
  while (index < MOST_METHODS && methods[index] != (void *)post_task) index++;
  if (index == MOST_METHODS) return;
  memcpy(childs_table, methods - HEADER, sizeof childs_table);
  childs_table[HEADER + index] = drop_task;
  *platform = childs_table + HEADER;
}
