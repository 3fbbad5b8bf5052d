// Lets `pavoc eval` and the REPL call C: loads what a program needs, and calls it through libffi.
#pragma once

#include "driver/foreign/loader.h"
#include "frontend/core/gc_map.h"
#include "frontend/core/tree.h"
#include "frontend/source/diagnostic.h"
#include "runtime/foreign/call.h"

namespace pavo::driver {

// Holds collected memory, so it must live on the stack.
class EvaluatedC final : private foreign::Caller {
public:
  explicit EvaluatedC(const codegen::LibraryOptions& options);

  // Before code with these needs may run. Reports what is missing.
  void prepare(const core::Linkage& linkage, const Sources& sources, Diagnostics& diagnostics);

private:
  struct Prototype;

  Outcome call(foreign::Declaration function, std::span<const Word> arguments) override;
  const void* thunkFor(foreign::Type function) override;
  Prototype& prototypeOf(foreign::Type function);

  const codegen::LibraryOptions options_;
  codegen::LibrarySearch search_;
  Loader loader_;
  std::size_t loadedCount_ = 0; // of the files that the search has found

  // Both go by the address of an encoding, which they thus keep alive.
  GcMap<const void*, void*> addresses_;
  GcMap<const void*, Prototype*> prototypes_;
};

} // namespace pavo::driver
