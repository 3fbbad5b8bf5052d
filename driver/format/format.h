// The formatter: from a file's text to the same forms and comments in the one style.
#pragma once

#include "frontend/source/diagnostic.h"

#include <optional>

namespace pavo {

// `bytes` is the file as it was saved; the result is UTF-8 with LF line ends. Nothing if the file
// cannot be read, and then `diagnostics`, which point into `sources`, say why.
std::optional<std::string> formatSource(const std::string& name, std::string_view bytes,
                                        Sources& sources, Diagnostics& diagnostics);

} // namespace pavo
