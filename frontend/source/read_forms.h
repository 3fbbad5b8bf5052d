// Reads a file's forms with the runtime's reader, giving each an origin.
#pragma once

#include "frontend/source/diagnostic.h"
#include "runtime/memory/heap.h"

#include <optional>

namespace pavo {

struct ReadFile {
  const SourceFile* file;
  std::optional<GcVector<Value>> forms; // none after an error, since they would only be a guess
};

// `bytes` is the file as it was saved.
ReadFile readForms(const std::string& name, std::string_view bytes, SourceFile::Role role,
                   Sources& sources, Diagnostics& diagnostics);

} // namespace pavo
