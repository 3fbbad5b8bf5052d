// The memory that `c-alloc` gives, and the bounds of a pointer into it. A block is an object of the
// collected heap, so any pointer into it keeps it alive, and the collector finds it by address.
#pragma once

#include "runtime/value/value.h"

namespace pavo::foreign {

// The bytes follow.
struct alignas(16) Block {
  Word seal; // tells a block from any other object
  Word size;
  Value strays; // the collector would miss a pointer that is not aligned: nil, or those by offset

  Word start() const { return reinterpret_cast<Word>(this + 1); }
};

// Zeroed.
Block& allocateBlock(Word size);

// Of a pointer value; null if it has none.
Block* blockOf(Value pointer);

// Whether these bytes lie in the pointer's block, if it has one.
bool staysInBlock(Value pointer, Int offset, Word size);

// One that leaves its block still belongs to it. May give a thrown value.
Value offsetPointer(Value pointer, Int offset);

// Finding a block takes as long as a dozen loads. So each `c-load` and `c-store` of compiled code
// has a *window*: the addresses for which it already knows the answer.
struct Window {
  Word negatedStart; // in this form it keeps no block alive
  Word pointers;     // how many addresses it covers; 0 if it is closed
  Word accesses;     // from how many an access of its size stays in bounds
};

// Places in the code share these, if their accesses are of one size.
inline constexpr Word kWindowCount = 32;

extern "C" {
extern Window pavo_c_windows[kWindowCount];

// Moves the window over `address`, for accesses of this size.
void pavo_move_window(Window* window, Word address, Word size);
}

} // namespace pavo::foreign
