// The names that could go where the cursor is.
#pragma once

#include "driver/doc/documentation.h"
#include "driver/lsp/position.h"
#include "frontend/expander/options.h"
#include "frontend/source/file_system.h"

namespace pavo::editor {

struct Completion {
  Range typed; // the start of the name, which each choice replaces
  std::vector<Documentation> choices;
};

// `text` stands for the file at `path`. Gives no choices within a comment or a literal.
Completion complete(FileSystem& files, const FrontendOptions& options, const std::string& path,
                    std::string text, Position cursor);

} // namespace pavo::editor
