// Makes a half-typed file readable, so that the expander can still say what its names mean. Every
// token that is kept has the Position that it had.
#pragma once

#include "runtime/syntax/problem.h"

#include <string_view>
#include <vector>

namespace pavo::editor {

// Both take UTF-8 with LF line ends. A text that reads is given back as it is.
std::string repair(std::string text);

// Turns the ranges into spaces, but for their line ends.
std::string blankOut(std::string_view text, std::vector<syntax::Range> ranges);

} // namespace pavo::editor
