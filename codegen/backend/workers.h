// Compiles the parts of a program, several at once.
#pragma once

#include "codegen/backend/backend.h"
#include "codegen/backend/parts.h"

#include <optional>

namespace pavo::codegen {

// Keeps objects from one compilation to the next. Several threads use it at once.
class ObjectCache {
public:
  // `recipe` is all that the object is made from, apart from the compiler.
  virtual std::optional<std::string> find(std::string_view recipe) const = 0;
  virtual void keep(std::string_view recipe, std::string_view object) const = 0;

protected:
  ~ObjectCache() = default;
};

struct CompiledParts {
  std::vector<std::string> objects; // in the order of the parts
  std::size_t foundInCache = 0;
};

// `threads` is 0 for one a core.
CompiledParts compileParts(llvm::ArrayRef<Part> parts, const Backend& backend, unsigned threads,
                           const ObjectCache& cache);

} // namespace pavo::codegen
