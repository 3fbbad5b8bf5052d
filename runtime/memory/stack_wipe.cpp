// A canary or a sanitizer's red zone would leave a gap at the top, where it matters most.
#include "runtime/memory/stack_wipe.h"

#include <cstring>

namespace pavo {
namespace {

// The compiler cannot know what this calls, so it neither drops the call nor makes a slow `rep
// stos`.
void* (*const volatile setBytes)(void*, int, std::size_t) = std::memset;

} // namespace

std::size_t pavo_wipes_allowed = kWipesPerCollection;

[[gnu::no_sanitize_address, gnu::no_stack_protector]] void pavo_wipe_stack(std::size_t* made) {
  constexpr std::size_t kWipedBytes = 4096;
  ++*made;
  char below[kWipedBytes];
  setBytes(below, 0, sizeof below);
}

[[gnu::no_sanitize_address, gnu::no_stack_protector]] void wipeForCollector() {
  constexpr std::size_t kWipedBytes = 2048;
  char below[kWipedBytes];
  setBytes(below, 0, sizeof below);
}

} // namespace pavo
