// Turns the flow graph of a whole program into one LLVM module, which defines `main`.
#pragma once

#include "codegen/flow/graph.h"
#include "codegen/target/target.h"
#include "frontend/source/sources.h"

namespace llvm {
class Module;
}

namespace pavo::codegen {

struct EmitOptions {
  bool optimise = true;
  bool debugInfo = false;
  bool isLibrary = false;       // it has no `main`, and starts when C first calls it
  bool checksOwnership = false; // moves and takes leave poison behind, and reads test for it
  bool isAllHot = false;        // cold code gets fast paths too, so that tests reach them
};

// `module` comes with its triple and data layout.
void emitProgram(llvm::Module& module, const flow::Program& program, const Sources& sources,
                 const Target& target, const EmitOptions& options);

} // namespace pavo::codegen
