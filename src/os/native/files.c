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

static napi_value make_status(Call *call, const struct stat *status) {
  napi_value fields[] = {
      make_int(call, status->st_mode),  make_int(call, status->st_uid),   make_int(call, status->st_gid),
      make_int(call, status->st_atime), make_int(call, status->st_mtime), make_int(call, status->st_size),
  };
  return make_array(call, sizeof fields / sizeof *fields, fields);
}

SYSCALL(stat) {
  struct stat status;
  return stat(string_arg(call, 0), &status) < 0 ? failure(call) : make_status(call, &status);
}

SYSCALL(lstat) {
  struct stat status;
  return lstat(string_arg(call, 0), &status) < 0 ? failure(call) : make_status(call, &status);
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
