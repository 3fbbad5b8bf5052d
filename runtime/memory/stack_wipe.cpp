// A canary or a sanitizer's red zone would leave a gap at the top, where it matters most.
#include "runtime/memory/stack_wipe.h"

#include <cstring>

namespace pavo {

std::size_t pavo_wipes_allowed = kWipesPerCollection;

[[gnu::no_sanitize_address, gnu::no_stack_protector]] void pavo_wipe_stack(std::size_t* made) {
  constexpr std::size_t kWipedBytes = 4096;
  ++*made;
  char below[kWipedBytes];
  explicit_bzero(below, sizeof below);
}

[[gnu::no_sanitize_address, gnu::no_stack_protector]] void wipeForCollector() {
  constexpr std::size_t kWipedBytes = 2048;
  char below[kWipedBytes];
  explicit_bzero(below, sizeof below);
}

} // namespace pavo
