// The line of plain words under an uncaught throw, for what the thrown value cannot show.
#pragma once

#include "runtime/memory/buffer.h"
#include "runtime/value/value.h"

namespace pavo {

// `note: ...` as a line, or nothing if there is no more to say.
void appendNote(Buffer& out, Value thrown);

} // namespace pavo
