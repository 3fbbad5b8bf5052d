// Keeps one function's frame on the list of runtime/system/call_stack.h. Emits nothing without
// `-g`.
#pragma once

#include "codegen/ir/module_emitter.h"

namespace pavo::codegen {

class CallStackFrame {
public:
  CallStackFrame(ModuleEmitter& module, DatumBuilder& ir, const flow::Function& function)
      : module_(module), ir_(ir), function_(function) {}

  void enter();
  void prepareFor(const flow::Instruction& instruction);
  void leave();
  // If `result` is thrown, the frame is also kept for the report.
  void leaveWith(const Datum& result);

private:
  void setPlace(OriginId origin);
  llvm::Value* innermost() const;

  ModuleEmitter& module_;
  DatumBuilder& ir_;
  const flow::Function& function_;
  llvm::Value* frame_ = nullptr;
};

} // namespace pavo::codegen
