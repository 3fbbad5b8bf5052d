// What compiled code calls where it does not convert a value inline. Types and values come in as
// separate words, as in runtime/abi/entry.h.
#pragma once

#include "runtime/value/value.h"

namespace pavo::foreign {

extern "C" {
// See convert.h.
Value pavo_to_c(Word typeTag, Word typePayload, Word tag, Word payload);
Value pavo_from_c(Word typeTag, Word typePayload, Word word);

// The memory for an `:out` parameter, and what C has left there.
Word pavo_make_out(Word size);
Value pavo_read_out(Word typeTag, Word typePayload, Word address);

// Where this thread has its `errno`.
int* pavo_errno_place();
}

} // namespace pavo::foreign
