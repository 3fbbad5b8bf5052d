// Emits one function. Its parts are in a file each.
#pragma once

#include "codegen/ir/convention.h"
#include "codegen/ir/debug_scopes.h"
#include "codegen/ir/primitives/floats.h"
#include "codegen/ir/primitives/magnitudes.h"
#include "codegen/ir/sites.h"

namespace pavo::codegen {

class FunctionEmitter {
public:
  FunctionEmitter(ModuleEmitter& module, const flow::Function& function);

  void run();

  ModuleEmitter& module;
  DatumBuilder ir;
  FloatChecks floatChecks;
  Magnitudes magnitudes;
  std::span<flow::Instruction* const> upcoming; // the rest of the block, after this instruction
  // Where the rare paths start that go on to rejoin fast ones.
  llvm::SmallVector<llvm::BasicBlock*> slowPaths;
  Word accessesOfC = 0; // the `c-load`s and `c-store`s that are inline so far

  // Whether speed is not worth any code: collections are then left to the runtime.
  bool isLean() const { return skipsOptimiser_ || module.heat.isCold(function_, *block_); }
  const flow::Type& typeOf(const flow::Operand& operand) const;
  llvm::Value* allocate(Word bytes, Contents contents);
  // The memory for the cursor that `variable` stands for.
  llvm::Value* cursor(const flow::Variable& variable) const { return cursors_.lookup(&variable); }
  llvm::Value* site(OriginId origin) { return sites_.addressOf(origin); }

  // objects.cpp
  Datum makeSequence(Kind kind, llvm::ArrayRef<Datum> items, bool mayGrow = false);

  // throws.cpp
  // Whether a throw from here ends the program.
  bool isThrowFatal() const { return block_->handler == nullptr && !function_.runsUnderTry; }
  // Not for a debugger, whose `up` from `pavo_uncaught` should reach the program's own code.
  bool leavesReportToHelpers() const { return isThrowFatal() && !module.options.debugInfo; }
  // Ends the current block. A null `site` leaves the place as it is.
  void raise(const Datum& thrown, llvm::Value* site);
  // The same for a value that the current call has thrown.
  void relay(const Datum& thrown);
  void raiseIfThrown(const Datum& result, llvm::Value* site);
  // Throws `:err-wrap-int` unless `fits` holds. All such throws to one handler share their code.
  void expectNoOverflow(llvm::Value* fits, llvm::Value* site);

private:
  // A block whose first two phis take a thrown value, or whose only phi takes a site.
  using Landing = llvm::BasicBlock;

  // variables.cpp
  void findSharedVariables();
  llvm::Value* newSlot(llvm::Type* type, const flow::Variable* variable = nullptr);
  Location placeOf(const flow::Variable& variable);
  Datum load(const Location& place);
  void store(const Location& place, const Datum& datum);
  void define(const flow::Variable& variable, const Datum& datum);
  Datum look(const flow::Variable& variable);
  Datum read(const flow::Operand& operand);
  void disown(const flow::Variable& variable);
  llvm::SmallVector<Datum, 6> readAll(std::span<const flow::Operand> operands);
  Arguments withBoxes(llvm::SmallVector<Datum, 6> values, const flow::Function& receiver);

  // poison.cpp
  void expectNoPoison(const Datum& datum);
  void poisonIfMoved(const flow::Operand& operand);
  void poisonAfter(const flow::Instruction& primitive, llvm::ArrayRef<Datum> arguments);

  // function_emitter.cpp
  void emitPrimitive(const flow::Instruction& call);
  void createBlocks();
  void emitBlock(const flow::Block& block);
  void emit(const flow::Instruction& instruction);
  void emitJump(const flow::Instruction& jump);
  void emitBranch(const flow::Instruction& branch);
  void emitSwitch(const flow::Instruction& choice);
  void emitCount(const flow::Instruction& count);
  void emitSlotAccess(const flow::Instruction& access);
  void emitReturn(llvm::ArrayRef<Datum> results);

  // throws.cpp
  Landing* newLanding(const llvm::Twine& name, unsigned words);
  Landing* throwTarget();
  void relayIfThrown(const Datum& result);
  void emitThrow(const flow::Instruction& instruction);
  Datum caught();
  void disownLenders();

  // calls.cpp
  void emitCall(const flow::Instruction& call);
  void disownLendersIfQuoted(llvm::Value* quotesBefore);
  llvm::CallInst* callUnknown(const flow::Instruction& call);

  // frees.cpp
  void emitFree(const flow::Instruction& free);

  // objects.cpp
  Datum makeFunction(const flow::Function& function);
  Datum makeCollection(const flow::Instruction& literal);
  Datum makeRecord(const flow::Instruction& literal, llvm::ArrayRef<Datum> items);

  const flow::Function& function_;
  bool skipsOptimiser_;
  llvm::Function& code_;
  DebugScopes debugScopes_{module, ir, function_};
  Sites sites_{module, function_};
  const flow::Block* block_ = nullptr;
  const flow::Instruction* instruction_ = nullptr;
  std::vector<llvm::BasicBlock*> blocks_;
  llvm::DenseMap<const flow::Variable*, Datum> values_;
  llvm::DenseMap<const flow::Variable*, Results> bundles_;
  llvm::DenseMap<const flow::Variable*, Location> places_;
  llvm::DenseMap<const flow::Variable*, llvm::Value*> boxes_;
  llvm::DenseMap<const flow::Variable*, llvm::Value*> cursors_;
  llvm::DenseSet<const flow::Variable*> shared_; // immutable, but disowned or poisoned later
  llvm::DenseMap<const flow::Block*, Landing*> overflows_; // by handler
  Landing* exit_ = nullptr;
};

} // namespace pavo::codegen
