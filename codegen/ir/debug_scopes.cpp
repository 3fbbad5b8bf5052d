#include "codegen/ir/debug_scopes.h"

namespace pavo::codegen {

using flow::Op;

void DebugScopes::enter(llvm::Function& code) {
  if (!info_.covers(function_)) {
    return;
  }
  scope_ = subprogram_ = code.getSubprogram();
  ir_.SetCurrentDebugLocation({});
  findSlots();
  for (auto& [variable, slot] : slots_) {
    declare(*variable, slot);
  }
}

void DebugScopes::findSlots() {
  forEachInstruction(function_, [&](const flow::Instruction& instruction) {
    if (instruction.described == nullptr) {
      return;
    }
    const flow::Operand& operand = instruction.operands[0];
    const Rep rep = repOf(*module_.program.typeOf(operand));
    Slot& slot = slots_.insert({instruction.described, {rep}}).first->second;
    if (slot.rep != rep || instruction.described->isToplevel) {
      slot.rep = Rep::Tagged;
    }
    if (operand.variable != nullptr && rep == Rep::Tagged && instruction.op == Op::DescribeLent) {
      onlookers_[operand.variable].insert(instruction.described);
    }
  });
}

// Those of a function that has become a loop in this one are ordinary variables.
bool DebugScopes::isParameter(const flow::DebugVariable& variable) const {
  return variable.parameterNumber != 0 && variable.function == function_.origin &&
         !function_.isToplevel;
}

void DebugScopes::declare(const flow::DebugVariable& variable, Slot& slot) {
  if (variable.isToplevel) {
    slot.address = info_.global(variable);
    return;
  }
  slot.address =
      ir_.CreateAlloca(slot.rep == Rep::Tagged ? ir_.pairType() : ir_.payloadType(slot.rep));
  llvm::DIBuilder& builder = info_.builder();
  const Place place = info_.placeOf(variable.origin);
  const std::string_view name = variable.name->text();
  llvm::DIFile* file = info_.fileOf(place.file);
  llvm::DIType* type = info_.typeOf(slot.rep);
  llvm::DILocalScope* scope = isParameter(variable) ? subprogram_ : scopeOf(&variable);
  llvm::DILocalVariable* described =
      isParameter(variable) ? builder.createParameterVariable(scope, name, variable.parameterNumber,
                                                              file, place.line, type)
                            : builder.createAutoVariable(scope, name, file, place.line, type);
  builder.insertDeclare(slot.address, described, builder.createExpression(),
                        llvm::DILocation::get(ir_.getContext(), place.line, place.column, scope),
                        ir_.GetInsertBlock());
}

// Each local opens a block, so that it shadows and ends just as in the source.
llvm::DILocalScope* DebugScopes::scopeOf(const flow::DebugVariable* innermost) {
  if (innermost == nullptr) {
    return subprogram_;
  }
  if (llvm::DILocalScope* known = scopes_.lookup(innermost)) {
    return known;
  }
  llvm::DILocalScope* scope = scopeOf(innermost->outer);
  if (slots_.contains(innermost) && !isParameter(*innermost)) {
    const Place place = info_.placeOf(innermost->origin);
    scope = info_.builder().createLexicalBlock(scope, info_.fileOf(place.file), place.line, 0);
  }
  return scopes_[innermost] = scope;
}

// A breakpoint on the function must come after its parameters have their values.
bool DebugScopes::isPrologue(const flow::Instruction& instruction) const {
  if (instruction.described != nullptr) {
    return instruction.origin == 0 || isParameter(*instruction.described);
  }
  return instruction.op == Op::Jump && instruction.origin == function_.origin;
}

void DebugScopes::prepareFor(const flow::Instruction& instruction) {
  if (subprogram_ != nullptr && !isPrologue(instruction)) {
    moveTo(instruction);
    forgetValuesMovedBy(instruction);
  }
}

void DebugScopes::moveTo(const flow::Instruction& instruction) {
  // The passes make jumps and returns that know no scope, and belong with what precedes them.
  if (instruction.scope != nullptr ||
      (instruction.op != Op::Jump && instruction.op != Op::Return)) {
    scope_ = scopeOf(instruction.scope);
  }
  const Place place = info_.placeOf(instruction.origin);
  llvm::DILocalScope* scope = scope_;
  if (place.file == nullptr && ir_.getCurrentDebugLocation()) {
    return;
  }
  if (place.file != nullptr && info_.fileOf(place.file) != scope->getFile()) {
    scope = info_.builder().createLexicalBlockFile(scope, info_.fileOf(place.file));
  }
  ir_.SetCurrentDebugLocation(
      llvm::DILocation::get(ir_.getContext(), place.line, place.column, scope));
}

// Whoever gets the value may update it in place, and a debugger must not show that.
void DebugScopes::forgetValuesMovedBy(const flow::Instruction& instruction) {
  if (instruction.result != nullptr && instruction.result->storage == flow::Storage::Handover) {
    return;
  }
  for (const auto& [index, operand] : llvm::enumerate(instruction.operands)) {
    const bool losesItem = index == 0 && instruction.access == Access::Take;
    if (operand.use == flow::Use::Move || losesItem) {
      for (const flow::DebugVariable* variable : onlookers_.lookup(operand.variable)) {
        ir_.CreateStore(ir_.word(kUnavailable), slots_.lookup(variable).address, true);
      }
    }
  }
}

void DebugScopes::describe(const flow::DebugVariable& variable, const Datum& datum) {
  const Slot slot = slots_.lookup(&variable);
  const Datum value = ir_.convert(datum, slot.rep);
  if (slot.rep == Rep::Tagged) {
    ir_.CreateStore(value.tag, slot.address, true);
    ir_.CreateStore(value.payload, ir_.wordAt(slot.address, 1), true);
  } else {
    ir_.CreateStore(slot.rep == Rep::Float ? ir_.withoutNegativeZero(value) : value.payload,
                    slot.address, true);
  }
}

} // namespace pavo::codegen
