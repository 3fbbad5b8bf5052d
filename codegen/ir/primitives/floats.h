// Every float operation must throw if its result is infinite or NaN. But such a value stays that
// way through `+`, `-` and `*`, so it is enough to test the last result of a run of them, as long
// as nothing else happens first. Only the cold path looks for the operation that failed.
#pragma once

#include "codegen/flow/graph.h"
#include "codegen/ir/datum.h"

namespace pavo::codegen {

class FunctionEmitter;

class FloatChecks {
public:
  explicit FloatChecks(FunctionEmitter& function) : function_(function) {}

  // `result` is not finite if one of `absorbed` is not.
  void add(llvm::Value* result, llvm::Value* site, llvm::ArrayRef<llvm::Value*> absorbed,
           llvm::Value* divisor = nullptr);
  // The result is finite if the premise of the function's Magnitudes holds.
  void markProven(llvm::Value* result);
  bool isUnproven(llvm::Value* result) const;

  // Whether the instruction's hot path neither depends on the checks nor has an effect that
  // anyone could see if one of them failed.
  bool canWaitPast(const flow::Instruction& instruction, const flow::Block& block) const;

  void flush();
  // For a path that leaves the run early. The checks stay due on the hot path.
  void checkOnColdPath();

private:
  struct Check {
    llvm::Value* result;
    llvm::Value* site;
    llvm::Value* divisor; // if it may be a negative zero, which would flip the error's sign
    bool isAbsorbed = false;
    bool isProven = false;
  };

  bool isRedone(const Check& check) const;

  FunctionEmitter& function_;
  llvm::SmallVector<Check, 8> due_;
};

} // namespace pavo::codegen
