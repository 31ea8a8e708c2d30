/* Calls on the file system. A call whose result is a string or an array gives a number, the negative errno, to fail. */
#include "addon.h"
#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

static napi_value failure(Call *call) { return make_result(call, -1); }

/* Frees the text. */
static napi_value text_result(Call *call, char *text) {
  napi_value result = text ? make_string(call, text) : failure(call);
  free(text);
  return result;
}

/* The second argument is the array to fill. */
static napi_value store_status(Call *call, int result, const struct stat *status) {
  if (result < 0) return failure(call);
  double changed = status->st_ctim.tv_sec + status->st_ctim.tv_nsec / 1e9;
  double fields[] = {status->st_mode, status->st_uid, status->st_gid, status->st_atime, status->st_mtime,
                     status->st_size, status->st_dev, status->st_ino, changed, status->st_mtim.tv_nsec,
                     (uint64_t)status->st_ino >> 32, (uint32_t)status->st_ino};
  memcpy(array_arg(call, 1, NULL), fields, sizeof fields);
  return make_int(call, 0);
}

SYSCALL(stat) {
  struct stat status;
  return store_status(call, stat(string_arg(call, 0), &status), &status);
}

SYSCALL(lstat) {
  struct stat status;
  return store_status(call, lstat(string_arg(call, 0), &status), &status);
}

SYSCALL(fstat) {
  struct stat status;
  return store_status(call, fstat(int_arg(call, 0), &status), &status);
}

SYSCALL(chdir) { return make_result(call, chdir(string_arg(call, 0))); }

SYSCALL(getcwd) { return text_result(call, getcwd(NULL, 0)); }

SYSCALL(realpath) { return text_result(call, realpath(string_arg(call, 0), NULL)); }

SYSCALL(readlink) {
  char *target = scratch(call, PATH_MAX + 1);
  return readlink(string_arg(call, 0), target, PATH_MAX) < 0 ? failure(call) : make_string(call, target);
}

SYSCALL(mkdir) { return make_result(call, mkdir(string_arg(call, 0), int_arg(call, 1))); }

SYSCALL(rmdir) { return make_result(call, rmdir(string_arg(call, 0))); }

SYSCALL(unlink) { return make_result(call, unlink(string_arg(call, 0))); }

SYSCALL(rename) { return make_result(call, rename(string_arg(call, 0), string_arg(call, 1))); }

SYSCALL(link) { return make_result(call, link(string_arg(call, 0), string_arg(call, 1))); }

SYSCALL(symlink) { return make_result(call, symlink(string_arg(call, 0), string_arg(call, 1))); }

SYSCALL(access) { return make_result(call, faccessat(AT_FDCWD, string_arg(call, 0), int_arg(call, 1), AT_EACCESS)); }

SYSCALL(chmod) { return make_result(call, chmod(string_arg(call, 0), int_arg(call, 1))); }

SYSCALL(chown) { return make_result(call, chown(string_arg(call, 0), int_arg(call, 1), int_arg(call, 2))); }

SYSCALL(umask) { return make_int(call, umask(int_arg(call, 0))); }

/* The descriptor and the name. */
SYSCALL(mkstemp) {
  char *name = string_arg(call, 0);
  int fd = mkostemp(name, O_CLOEXEC);
  return fd < 0 ? failure(call) : make_array(call, 2, (napi_value[]){make_int(call, fd), make_string(call, name)});
}

SYSCALL(scandir) {
  struct dirent **entries;
  int count = scandir(string_arg(call, 0), &entries, NULL, NULL);
  if (count < 0) return failure(call);
  napi_value *names = scratch(call, count * sizeof *names);
  for (int i = 0; i < count; i++) {
    names[i] = make_string(call, entries[i]->d_name);
    free(entries[i]);
  }
  free(entries);
  return make_array(call, count, names);
}

/* Without GLOB_ERR, all that can go wrong is a lack of memory. */
SYSCALL(glob) {
  glob_t found = {0};
  int status = glob(string_arg(call, 0), GLOB_NOSORT, NULL, &found);
  napi_value *names = scratch(call, found.gl_pathc * sizeof *names);
  for (size_t i = 0; i < found.gl_pathc; i++) names[i] = make_string(call, found.gl_pathv[i]);
  napi_value result = status == GLOB_NOSPACE ? make_int(call, -ENOMEM) : make_array(call, found.gl_pathc, names);
  globfree(&found);
  return result;
}
