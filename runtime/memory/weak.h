// For a table that refers to objects without keeping them alive.
#pragma once

namespace pavo {

// Has `prune` called in each collection, before anything is freed. It may not allocate. There can
// be only one.
void pruneBeforeFreeing(void (*prune)());

// For `prune` to ask. `object` is the start of an allocation.
bool survivesCollection(const void* object);

// Has `flag` made null once a collection finds `object`, the start of an allocation, unreachable.
// The flag must not itself point at the object.
void clearWhenUnreachable(void*& flag, const void* object);

} // namespace pavo
