// Bounds on the magnitudes of floats, which prove that an operation on them gives a finite result.
//
// The check of a result that waits for a root or a division holds the processor up. So the root's
// argument is tested instead, for being *moderate*: far from both zero and infinity. That bounds
// the root, what is computed from it, and the terms of a sum of squares under it.
//
// A float that is not moderate is no error. It only clears the *premise*, a bool that all these
// bounds depend on, and then every result is checked after all.
#pragma once

#include "codegen/ir/datum.h"

#include <llvm/ADT/DenseMap.h>

namespace pavo::codegen {

class Magnitudes {
public:
  // Null while nothing has been tested, and so the bounds hold anyway.
  llvm::Value* premise() const { return premise_; }
  // A premise is only known to dominate the rest of its own block of the flow graph.
  void forget();

  // Each adds a test to the premise, and gives the block that its failure passes through.
  llvm::BasicBlock* assumeModerate(DatumBuilder& ir, llvm::Value* square, llvm::Value* root);
  llvm::BasicBlock* assumeNotHuge(DatumBuilder& ir, llvm::Value* number);

  bool isBounded(llvm::Value* number) const { return boundsOf(number).has_value(); }
  // Works out the bounds of a sum, difference, product or quotient, and gives whether it has any.
  bool derive(llvm::Value* result);
  // Whether adding it to any finite float gives a finite one.
  bool cannotCauseOverflow(llvm::Value* term) const;

private:
  // Powers of two: 2^least <= |x| <= 2^most.
  struct Bounds {
    int least;
    int most;
  };

  std::optional<Bounds> boundsOf(llvm::Value* number) const;
  void boundParts(llvm::Value* number, int most, int depth);
  llvm::BasicBlock* assume(DatumBuilder& ir, llvm::Value* condition);

  llvm::Value* premise_ = nullptr;
  llvm::DenseMap<llvm::Value*, Bounds> bounds_;
};

} // namespace pavo::codegen
