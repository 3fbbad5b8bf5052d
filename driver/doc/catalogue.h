// The documentation of all that a module exports, or that every file starts with.
#pragma once

#include "driver/doc/documentation.h"
#include "frontend/expander/options.h"
#include "frontend/source/diagnostic.h"
#include "frontend/source/file_system.h"

#include <optional>
#include <span>

namespace pavo {

struct ModulePage {
  std::string name;                   // the file's stem, and so the prefix of its exports
  std::string introduction;           // the comment that opens the file
  std::vector<Documentation> exports; // in the order of their definitions, with the prefix
};

// Expands the file without running it. Nothing if it has errors.
std::optional<ModulePage> documentModule(const std::string& path, FileSystem& files,
                                         const FrontendOptions& options, Sources& sources,
                                         Diagnostics& diagnostics);

// The builtins, the special forms and the prelude's macros.
std::vector<Documentation> documentBase(FileSystem& files);

std::string toMarkdown(const ModulePage& page);

// Says that `name` is unknown, and which of the `known` names are like it or have it as a part.
std::string describeUnknownName(std::string_view name, std::span<const std::string_view> known);

} // namespace pavo
