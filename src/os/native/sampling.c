/* A thread that wakes each millisecond, and charges the time since then to the slot that the main thread has last named. */
#include "addon.h"
#include <pthread.h>
#include <signal.h>
#include <time.h>

static volatile int32_t *slot;
/* For each slot, the seconds of the main thread's work, and then those of the clock. */
static volatile double *totals;
static size_t slot_count;
static clockid_t work_clock;

static double seconds_on(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void *sample(void *unused) {
  for (double worked = seconds_on(work_clock), passed = seconds_on(CLOCK_MONOTONIC);;) {
    usleep(1000);
    size_t index = 2 * ((size_t)*slot % slot_count);
    double work = seconds_on(work_clock), time = seconds_on(CLOCK_MONOTONIC);
    totals[index] += work - worked;
    totals[index + 1] += time - passed;
    worked = work;
    passed = time;
  }
  return NULL;
}

/* Takes an Int32Array of one element and a Float64Array, which must both live as long as the process. */
SYSCALL(start_sampling) {
  pthread_t thread;
  sigset_t all, usual;
  slot = array_arg(call, 0, NULL);
  totals = array_arg(call, 1, &slot_count);
  slot_count /= 2;
  pthread_getcpuclockid(pthread_self(), &work_clock);
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  int failure = pthread_create(&thread, NULL, sample, NULL);
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
  return make_int(call, -failure);
}
