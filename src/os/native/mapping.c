/* Files as read-only memory, for start-up: pages that are never touched cost nothing. The mappings are for good. */
#include "addon.h"
#include <fcntl.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/stat.h>

/* Node has had this since 20.4. */
__attribute__((weak)) napi_status node_api_create_external_string_latin1(napi_env env, char *text, size_t length,
                                                                         napi_finalize finalize, void *hint,
                                                                         napi_value *result, bool *copied);

static char *map_file(Call *call, size_t *length) {
  struct stat status;
  char path[PATH_MAX] = "";
  napi_get_value_string_utf8(call->env, call->argv[0], path, sizeof path, NULL);
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  if (fd < 0) return NULL;
  /* The second argument says that the file must be one that nobody else can have written. */
  bool is_usable = fstat(fd, &status) == 0 && (!int_arg(call, 1) || (status.st_uid == geteuid() && !(status.st_mode & 022)));
  *length = is_usable ? status.st_size : 0;
  char *memory = mmap(NULL, *length, PROT_READ, MAP_PRIVATE, fd, 0);
  close(fd);
  return memory == MAP_FAILED ? NULL : memory;
}

SYSCALL(map_bytes) {
  size_t length;
  napi_value result = NULL;
  char *memory = map_file(call, &length);
  if (memory) napi_create_external_arraybuffer(call->env, memory, length, NULL, NULL, &result);
  return result;
}

SYSCALL(map_text) {
  size_t length;
  bool copied;
  napi_value result = NULL;
  char *memory = node_api_create_external_string_latin1 ? map_file(call, &length) : NULL;
  if (memory) node_api_create_external_string_latin1(call->env, memory, length, NULL, NULL, &result, &copied);
  return result;
}
