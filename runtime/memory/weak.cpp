#include "runtime/memory/weak.h"

#include <gc/gc.h>
#include <gc/gc_mark.h>

namespace pavo {

void pruneBeforeFreeing(void (*prune)()) {
  static void (*pruner)() = nullptr;
  static GC_on_collection_event_proc earlierListener = nullptr;
  pruner = prune;
  earlierListener = GC_get_on_collection_event();
  GC_set_on_collection_event([](GC_EventType event) {
    if (event == GC_EVENT_RECLAIM_START) {
      pruner();
    }
    if (earlierListener != nullptr) {
      earlierListener(event);
    }
  });
}

bool survivesCollection(const void* object) {
  return GC_is_marked(object) != 0;
}

void clearWhenUnreachable(void*& flag, const void* object) {
  // If this runs out of memory, the object only seems to stay reachable.
  GC_general_register_disappearing_link(&flag, object);
}

} // namespace pavo
