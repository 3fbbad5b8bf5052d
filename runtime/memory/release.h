// For a collected object that holds memory from `malloc`, as another library's objects do.
#pragma once

#include <cstddef>

namespace pavo {

// Has `release` called on `object`, the start of an allocation, some time after its death. That may
// be in any later allocation. `heldBytes` is roughly how much it frees, which counts towards the
// next collection.
void releaseWhenDead(void* object, void (*release)(void* object), std::size_t heldBytes);

} // namespace pavo
