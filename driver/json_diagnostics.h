// Diagnostics for tools to read: one JSON object a line.
#pragma once

#include "frontend/source/diagnostic.h"

#include <llvm/Support/JSON.h>

namespace pavo::driver {

std::string renderJson(const Diagnostics& diagnostics);

// Takes any bytes, as a path may hold.
llvm::json::Value jsonText(std::string_view text);

} // namespace pavo::driver
