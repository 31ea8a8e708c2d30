/*
 * Lets an addon that is built against a new glibc load with 2.28, the oldest that Node runs on. These few functions have had
 * a new version since then. scripts/pack.mjs checks that no other is asked for.
 */
#pragma once
#include <features.h>

#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34) && (defined(__x86_64__) || defined(__aarch64__))
/* From 2.38 these choose new names for strtol and scanf. */
#undef __GLIBC_USE_C2X_STRTOL
#undef __GLIBC_USE_C23_STRTOL
#define __GLIBC_USE_C2X_STRTOL 0
#define __GLIBC_USE_C23_STRTOL 0

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifdef __x86_64__
#define OLDEST(name) __asm__(".symver " #name ", " #name "@GLIBC_2.2.5")
#else
#define OLDEST(name) __asm__(".symver " #name ", " #name "@GLIBC_2.17")
#endif

OLDEST(dlopen);
OLDEST(dlsym);
OLDEST(pthread_create);
OLDEST(pthread_getcpuclockid);
OLDEST(pthread_kill);
OLDEST(pthread_sigmask);

/* These had no symbols at all. On both processors the kernel's struct stat is glibc's. */
#define stat(path, status) syscall(SYS_newfstatat, AT_FDCWD, path, status, 0)
#define lstat(path, status) syscall(SYS_newfstatat, AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW)
#define fstat(fd, status) syscall(SYS_fstat, (int)(fd), status)
#endif
