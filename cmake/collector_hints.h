// Included before the collector's source.
#define _GNU_SOURCE 1 // as it would, before its own first system header

// To find a free block, it calls a large function for each of sixty lists, most of them empty. That
// took a twentieth of the time of programs that allocate much. Inlined, an empty list costs a load.
struct hblk;
__attribute__((flatten)) static struct hblk* GC_allochblk();

// Its blocks are larger than a page (see Collector.cmake), and it expects `mmap` to align them.
#ifdef USE_MMAP
#include <stdint.h>
#include <sys/mman.h>

static void* mapAligned(void* hint, size_t bytes, int access, int flags, int file, off_t offset) {
  const size_t spare = (flags & MAP_FIXED) != 0 ? 0 : HBLKSIZE;
  char* mapped = mmap(hint, bytes + spare, access, flags, file, offset);
  if (mapped == MAP_FAILED || spare == 0) {
    return mapped;
  }
  const size_t before = -(uintptr_t)mapped % spare;
  if (before != 0) {
    munmap(mapped, before);
  }
  munmap(mapped + before + bytes, spare - before);
  return mapped + before;
}

#define mmap mapAligned
#endif
