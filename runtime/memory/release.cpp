#include "runtime/memory/release.h"

#include <gc/gc.h>

#include <algorithm>

namespace pavo {
namespace {

// The collector goes by its own heap, where these objects are small. A collection takes time in
// proportion to that heap, so one is due when they have come to hold as much again.
void countHeldBytes(std::size_t bytes) {
  constexpr std::size_t kLeastBetweenCollections = std::size_t{16} << 20;
  static GC_word latestCollection = 0;
  static std::size_t heldSince = 0;
  if (latestCollection != GC_get_gc_no()) {
    latestCollection = GC_get_gc_no();
    heldSince = 0;
  }
  heldSince += bytes;
  if (heldSince > std::max(kLeastBetweenCollections, GC_get_heap_size())) {
    GC_gcollect();
  }
}

} // namespace

void releaseWhenDead(void* object, void (*release)(void* object), std::size_t heldBytes) {
  countHeldBytes(heldBytes);
  const GC_finalization_proc finalize = [](void* dead, void* function) {
    reinterpret_cast<void (*)(void*)>(function)(dead);
  };
  GC_register_finalizer_no_order(object, finalize, reinterpret_cast<void*>(release), nullptr,
                                 nullptr);
}

} // namespace pavo
