// Indents a tree of forms, keeping its line breaks and adding those that it needs to fit.
#pragma once

#include "driver/format/node.h"

namespace pavo::format {

inline constexpr std::size_t kLineWidth = 100;

// Gives whole lines, with each item of `file` at the start of one.
std::string layOut(Node file, std::size_t width = kLineWidth);

} // namespace pavo::format
