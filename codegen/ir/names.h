// The keywords and identifiers of a program, as data in the layout of runtime/value/name.h.
//
// Those that meet in a `case` lie in one block, so that it can be a switch on their offsets. Every
// other is a block of its own, so that a new name moves none that compiled parts refer to.
#pragma once

#include "codegen/flow/graph.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/IR/Module.h>

namespace pavo::codegen {

class Names {
public:
  struct Place {
    llvm::Constant* block;
    Word offset;
  };

  Names(llvm::Module& module, const flow::Program& program);

  Place placeOf(const Name* name);
  // As a word.
  llvm::Constant* addressOf(const Name* name);
  std::vector<llvm::Constant*> allAddresses();

private:
  void addBlock(llvm::ArrayRef<const Name*> names);

  llvm::Module& module_;
  llvm::MapVector<const Name*, Place> places_;
};

} // namespace pavo::codegen
