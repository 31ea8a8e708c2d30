/* Tells one build of Node from every other, even of the same version. */
#include "addon.h"
#include <link.h>

static uint64_t mix(uint64_t hash, const void *memory, size_t length) {
  for (const unsigned char *byte = memory; length--;) hash = (hash ^ *byte++) * 0x100000001b3;
  return hash;
}

/* The sizes of the segments, and the notes, which hold the linker's build ID. Node may be a shared library. */
static int mix_if_node(struct dl_phdr_info *object, size_t size, void *result) {
  uint64_t *hash = result;
  if (object->dlpi_name[0] != '\0' && !strstr(object->dlpi_name, "libnode")) return 0;
  *hash = mix(*hash, object->dlpi_phdr, object->dlpi_phnum * sizeof *object->dlpi_phdr);
  for (const ElfW(Phdr) *segment = object->dlpi_phdr; segment < object->dlpi_phdr + object->dlpi_phnum; segment++)
    if (segment->p_type == PT_NOTE) *hash = mix(*hash, (void *)(object->dlpi_addr + segment->p_vaddr), segment->p_memsz);
  return 0;
}

/* A number of 53 bits. */
SYSCALL(node_build_id) {
  uint64_t hash = 0xcbf29ce484222325;
  dl_iterate_phdr(mix_if_node, &hash);
  return make_int(call, hash >> 11);
}
