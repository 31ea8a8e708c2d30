/* Password hashing. libcrypt is opened at run time, so that neither the build nor start-up depends on it. */
#include "addon.h"
#include <dlfcn.h>
#include <shadow.h>

static char *(*hash_password)(const char *password, const char *setting);
static char *(*make_setting)(const char *prefix, unsigned long cost, const char *entropy, int entropy_size);

/* Returns 1 if the named library has both functions. The next two calls need that. */
SYSCALL(open_libcrypt) {
  void *library = dlopen(string_arg(call, 0), RTLD_NOW);
  if (!library) return make_int(call, 0);
  hash_password = dlsym(library, "crypt");
  make_setting = dlsym(library, "crypt_gensalt");
  return make_int(call, hash_password && make_setting);
}

SYSCALL(crypt) { return make_string(call, hash_password(string_arg(call, 0), string_arg(call, 1))); }

/* The system's preferred method and cost, with a random salt. */
SYSCALL(crypt_gensalt) { return make_string(call, make_setting(NULL, 0, NULL, 0)); }

SYSCALL(getspnam) {
  const struct spwd *entry = getspnam(string_arg(call, 0));
  return entry ? make_string(call, entry->sp_pwdp) : NULL;
}
