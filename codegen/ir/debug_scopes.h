// The lines, scopes and variables of one function, in DWARF. Emits nothing without `-g`.
//
// Each variable has a slot that only a debugger reads, filled by volatile stores. That costs a
// store a binding, and in return a variable can be printed anywhere in its scope, at any
// optimisation level.
#pragma once

#include "codegen/ir/module_emitter.h"

#include <llvm/ADT/SetVector.h>

namespace pavo::codegen {

class DebugScopes {
public:
  DebugScopes(ModuleEmitter& module, DatumBuilder& ir, const flow::Function& function)
      : module_(module), info_(module.debugInfo), ir_(ir), function_(function) {}

  // At the start of `code`. What comes before the first line is then its prologue.
  void enter(llvm::Function& code);
  void prepareFor(const flow::Instruction& instruction);
  void describe(const flow::DebugVariable& variable, const Datum& datum);

private:
  struct Slot {
    Rep rep = Rep::Tagged;
    llvm::Value* address = nullptr;
  };

  void findSlots();
  void declare(const flow::DebugVariable& variable, Slot& slot);
  bool isParameter(const flow::DebugVariable& variable) const;
  bool isPrologue(const flow::Instruction& instruction) const;
  llvm::DILocalScope* scopeOf(const flow::DebugVariable* innermost);
  void moveTo(const flow::Instruction& instruction);
  void forgetValuesMovedBy(const flow::Instruction& instruction);

  ModuleEmitter& module_;
  DebugInfo& info_;
  DatumBuilder& ir_;
  const flow::Function& function_;
  llvm::DISubprogram* subprogram_ = nullptr;
  llvm::DILocalScope* scope_ = nullptr;
  llvm::MapVector<const flow::DebugVariable*, Slot> slots_;
  llvm::DenseMap<const flow::DebugVariable*, llvm::DILocalScope*> scopes_;
  // The variables that only look at a value, and so lose it when it moves on.
  llvm::DenseMap<const flow::Variable*, llvm::SmallSetVector<const flow::DebugVariable*, 1>>
      onlookers_;
};

} // namespace pavo::codegen
