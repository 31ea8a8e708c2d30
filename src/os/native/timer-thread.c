/*
 * One of Node's threads waits for timers on a low descriptor. If a program closes or replaces that descriptor, the thread
 * aborts the process when a signal next wakes it. It has no work while the event loop is unused, so it is stopped for good.
 */
#include "addon.h"
#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>

enum { NO_CALL = -1, RUNNING = -2, MOST_TRIES = 50 };

static void sleep_for_good(int number) {
  (void)number;
  for (;;) pause();
}

static long system_call_of(int thread) {
  char path[64];
  snprintf(path, sizeof path, "/proc/self/task/%d/syscall", thread);
  FILE *file = fopen(path, "re");
  if (!file) return NO_CALL;
  long number;
  if (fscanf(file, "%ld", &number) != 1) number = RUNNING;
  fclose(file);
  return number;
}

static bool waits_for_events(int thread) {
  long number;
  for (int tries = 0; (number = system_call_of(thread)) == RUNNING && tries < MOST_TRIES; tries++) usleep(1000);
  return number == SYS_epoll_pwait;
}

/* Threads are listed in the order of their making, so this one comes before any that a plug-in has started. */
static int find_timer_thread(void) {
  DIR *threads = opendir("/proc/self/task");
  if (!threads) return 0;
  int found = 0;
  for (struct dirent *entry; !found && (entry = readdir(threads));) {
    int thread = atoi(entry->d_name);
    if (thread > 0 && thread != getpid() && waits_for_events(thread)) found = thread;
  }
  closedir(threads);
  return found;
}

SYSCALL(stop_timer_thread) {
  static bool has_run;
  int thread = has_run ? 0 : find_timer_thread();
  has_run = true;
  if (!thread) return make_result(call, 0);
  struct sigaction action = {.sa_handler = sleep_for_good, .sa_flags = SA_RESETHAND};
  sigfillset(&action.sa_mask);
  sigaction(SIGRTMAX, &action, NULL);
  return make_result(call, syscall(SYS_tgkill, getpid(), thread, SIGRTMAX));
}
