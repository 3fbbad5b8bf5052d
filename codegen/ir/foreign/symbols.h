// The names that a module shares with C.
#pragma once

#include "codegen/ir/module_emitter.h"
#include "runtime/foreign/type.h"

namespace pavo::codegen {

// Before any other code: defines the exported functions, and declares the `extern`s that the
// program needs. A table of those makes the link fail without one, even if its calls are gone.
void emitSymbolsOfC(ModuleEmitter& module);

// Null for any other: code that is not reachable may still be emitted, but never runs.
llvm::Constant* addressOfExtern(ModuleEmitter& module, foreign::Declaration function);

// The Callback of an exported function.
llvm::Value* recordOfExport(ModuleEmitter& module, foreign::Declaration function);

} // namespace pavo::codegen
