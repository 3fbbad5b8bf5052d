// Between values and the scalars of C, each of which is held in one *word*: an integer extended as
// its sign requires, a bool as 0 or 1, a float of either size as a double's bits, or an address.
#pragma once

#include "runtime/foreign/type.h"

namespace pavo::foreign {

// The word as an int, or a thrown value. A string is copied into the collected heap, where only
// that word keeps it alive. A function gives 0 for now: it is lent once no argument can fail.
Value toWord(Type type, Value value);

// May give a thrown value.
Value fromWord(Type type, Word word);

// The word of the scalar at this address, and back. It need not be aligned.
Word readWord(Type type, const void* address);
void writeWord(Type type, void* address, Word word);

// `nil` for NULL.
Value pointerTo(Word address);

// For a value that should have been a pointer.
[[gnu::cold]] Value notPointer(Value got);

} // namespace pavo::foreign
