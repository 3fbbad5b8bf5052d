// The functions by which C calls Pavo. runtime/foreign/callback.h explains their parts.
#pragma once

#include "codegen/ir/module_emitter.h"
#include "runtime/foreign/type.h"

namespace pavo::codegen {

// A zeroed foreign::Callback.
llvm::GlobalVariable* newRecord(ModuleEmitter& module, const std::string& name);

// `known` is the only function that it will be used for, or null. It serves the Callback `own`, or
// if that is null, any that has a trampoline.
llvm::Function* emitCallbackThunk(ModuleEmitter& module, foreign::Type type,
                                  const flow::Function* known, llvm::Value* own = nullptr);

void emitExportThunk(ModuleEmitter& module, foreign::Declaration function, llvm::Function& thunk,
                     llvm::Value* record);

// Gives an exported function to its Callback.
void fillRecord(DatumBuilder& ir, llvm::Value* record, const Datum& function, llvm::Value* site);

} // namespace pavo::codegen
