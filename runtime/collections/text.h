// Strings and bytes as runs of octets. These functions only look at their arguments.
#pragma once

#include "runtime/collections/branch.h"
#include "runtime/memory/buffer.h"

#include <optional>
#include <string>
#include <string_view>

namespace pavo::text {

// O(n). `utf8` must be valid.
Value makeString(std::string_view utf8);
Value makeAscii(std::string_view ascii);
Value makeBytes(std::string_view octets);

// As makeString, but it may keep the memory of the buffer, which must not be used again.
Value takeString(Buffer& utf8);

// O(1). At most 2^63 - 1, though sharing can make a string that has more.
Int octetCount(Value stringOrBytes);

// The longest run in memory that starts at octet `offset`, which must be in range. From the start
// of a char it ends at the end of one. O(log n).
std::string_view runAt(Value stringOrBytes, Int offset);

// O(n).
void appendTo(std::string& out, Value stringOrBytes);
std::string toStdString(Value stringOrBytes);

// O(n). The chars from the last to the first.
Value reversed(Value string);

// O(log n). Both take the end as well; an offset inside a char has no index.
Int offsetOfChar(Value string, Int index);
std::optional<Int> charAtOffset(Value string, Int offset);

} // namespace pavo::text
