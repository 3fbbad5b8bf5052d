// A value as a report shows it: as `repr` does, unless that would flood the screen.
#pragma once

#include "runtime/memory/buffer.h"
#include "runtime/value/value.h"

namespace pavo {

// `...` marks each cut. The entries of a map are cut one by one, and its `:tag` always stays.
void appendAbridged(Buffer& out, Value value);

} // namespace pavo
