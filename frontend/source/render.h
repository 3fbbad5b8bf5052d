// Diagnostics as a terminal shows them: FILE:LINE:COL, the title, and the line with its span
// marked.
#pragma once

#include "frontend/source/diagnostic.h"

namespace pavo {

enum class Color : bool { Off, On };

// Both give whole lines.
std::string render(const Diagnostic& diagnostic, Color color);
std::string render(const Diagnostics& diagnostics, Color color);

} // namespace pavo
