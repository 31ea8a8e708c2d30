/* The system-call addon: one function per call, no logic. Strings are bytes, and a failure is a negative errno. */
#pragma once
#define _GNU_SOURCE
#define NAPI_VERSION 8
#include "old-glibc.h"
#include <errno.h>
#include <node_api.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_ARGUMENTS 8

typedef struct Allocation Allocation;

/* One call from JavaScript. Memory from `scratch` is freed when it returns. */
typedef struct {
  napi_env env;
  napi_value argv[MAX_ARGUMENTS];
  Allocation *allocations;
} Call;

typedef struct Export {
  const char *name;
  napi_value (*body)(Call *call);
  struct Export *next;
} Export;

void add_export(Export *entry);

/* Declares a function and exports it under the same name. */
#define SYSCALL(name)                                                                 \
  static napi_value sys_##name(Call *call);                                           \
  static Export export_##name = {#name, sys_##name, NULL};                            \
  __attribute__((constructor)) static void add_##name(void) { add_export(&export_##name); } \
  static napi_value sys_##name(Call *call)

void *scratch(Call *call, size_t size);

int64_t int_arg(Call *call, int index);
char *string_arg(Call *call, int index);
/* An array of strings, as a NULL-terminated vector. */
char **strings_arg(Call *call, int index);
/* The memory of a Buffer or typed array. `count`, if given, receives its number of elements. */
void *array_arg(Call *call, int index, size_t *count);

napi_value make_int(Call *call, int64_t value);
/* The value, or -errno when it is negative. */
napi_value make_result(Call *call, int64_t value);
napi_value make_string(Call *call, const char *text);
napi_value make_array(Call *call, size_t count, const napi_value *items);

/* Undoes what Node and Munger changed for themselves; safe between vfork and exec. */
void restore_signal_defaults(void);
void restore_stack_limit(void);

/* v8::Isolate::GetCurrent. What Node-API lacks is linked weakly, so that a Node without it still loads the addon. */
__attribute__((weak)) void *current_isolate(void) __asm__("_ZN2v87Isolate10GetCurrentEv");

void share_memory_with_forks(void);
void forget_helper_threads(void);

/* Gives the terminal its modes and screen back, if they were changed. Safe in a signal handler. */
void restore_terminal(void);

/* For a signal that writes a report before it ends the process. Otherwise NULL. */
void (*reporting_handler(int number))(int);

/* SIG_DFL, or once the terminal has been changed, a handler that restores it first. */
void (*default_handler(int number))(int);
