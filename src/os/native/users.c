/* The user and group databases, and the identity of the process. */
#include "addon.h"
#include <grp.h>
#include <pwd.h>

static napi_value make_user(Call *call, const struct passwd *user) {
  if (!user) return NULL;
  napi_value fields[] = {make_string(call, user->pw_name),  make_int(call, user->pw_uid),
                         make_int(call, user->pw_gid),      make_string(call, user->pw_gecos),
                         make_string(call, user->pw_dir),   make_string(call, user->pw_passwd)};
  return make_array(call, 6, fields);
}

static napi_value make_group(Call *call, const struct group *group) {
  if (!group) return NULL;
  napi_value fields[] = {make_string(call, group->gr_name), make_int(call, group->gr_gid)};
  return make_array(call, 2, fields);
}

SYSCALL(getpwnam) { return make_user(call, getpwnam(string_arg(call, 0))); }

SYSCALL(getpwuid) { return make_user(call, getpwuid(int_arg(call, 0))); }

SYSCALL(getgrnam) { return make_group(call, getgrnam(string_arg(call, 0))); }

SYSCALL(getgrgid) { return make_group(call, getgrgid(int_arg(call, 0))); }

SYSCALL(getuid) { return make_int(call, getuid()); }

SYSCALL(geteuid) { return make_int(call, geteuid()); }

SYSCALL(getgid) { return make_int(call, getgid()); }

SYSCALL(setuid) { return make_result(call, setuid(int_arg(call, 0))); }

SYSCALL(seteuid) { return make_result(call, seteuid(int_arg(call, 0))); }

SYSCALL(setgid) { return make_result(call, setgid(int_arg(call, 0))); }

SYSCALL(setegid) { return make_result(call, setegid(int_arg(call, 0))); }

SYSCALL(initgroups) { return make_result(call, initgroups(string_arg(call, 0), int_arg(call, 1))); }
