#include "codegen/backend/duplicate.h"

#include <llvm/IR/Instructions.h>
#include <llvm/Transforms/Utils/Cloning.h>
#include <llvm/Transforms/Utils/SSAUpdater.h>

namespace pavo::codegen {
namespace {

// The copy goes on naming the original's values until all its edges are in place.
class Duplicator {
public:
  Duplicator(const Blocks& blocks, llvm::BasicBlock* loopHeader)
      : blocks_(blocks), loopHeader_(loopHeader) {}

  void run(llvm::ArrayRef<Edge> entries) {
    for (llvm::BasicBlock* block : blocks_) {
      copies_[block] = llvm::CloneBasicBlock(block, copies_, "", block->getParent());
      for (llvm::PHINode& phi : copyOf(block)->phis()) {
        phi.removeIncomingValueIf([](unsigned) { return true; }, false);
      }
    }
    for (llvm::BasicBlock* block : blocks_) {
      llvm::Instruction& last = *copyOf(block)->getTerminator();
      for (unsigned index = 0; index < last.getNumSuccessors(); ++index) {
        llvm::BasicBlock* next = last.getSuccessor(index);
        last.setSuccessor(index,
                          blocks_.contains(next) && next != loopHeader_ ? copyOf(next) : next);
        mirrorEdge({block, next}, {copyOf(block), last.getSuccessor(index)});
      }
    }
    for (const auto& [from, to] : entries) {
      from->getTerminator()->replaceSuccessorWith(to, copyOf(to));
      mirrorEdge({from, to}, {from, copyOf(to)});
      for (llvm::PHINode& phi : to->phis()) {
        phi.removeIncomingValue(from, false);
      }
    }
    // Gathered first, since repairs add phis to these blocks.
    std::vector<llvm::Instruction*> originals;
    for (llvm::BasicBlock* block : blocks_) {
      llvm::append_range(originals, llvm::make_pointer_range(*block));
    }
    for (llvm::Instruction* original : originals) {
      repairUses(*original);
    }
  }

private:
  llvm::BasicBlock* copyOf(llvm::BasicBlock* block) {
    return llvm::cast<llvm::BasicBlock>(copies_.lookup(block));
  }

  static void mirrorEdge(Edge original, Edge mirror) {
    for (auto [phi, twin] : llvm::zip(original.second->phis(), mirror.second->phis())) {
      twin.addIncoming(phi.getIncomingValueForBlock(original.first), mirror.first);
    }
  }

  void repairUses(llvm::Instruction& original) {
    if (original.use_empty()) {
      return;
    }
    auto* copy = llvm::cast<llvm::Instruction>(copies_.lookup(&original));
    llvm::SSAUpdater updater;
    updater.Initialize(original.getType(), original.getName());
    updater.AddAvailableValue(original.getParent(), &original);
    updater.AddAvailableValue(copy->getParent(), copy);
    for (llvm::Use* use : llvm::to_vector(llvm::make_pointer_range(original.uses()))) {
      updater.RewriteUseAfterInsertions(*use);
    }
  }

  const Blocks& blocks_;
  llvm::BasicBlock* loopHeader_;
  llvm::ValueToValueMapTy copies_;
};

} // namespace

void duplicate(const Blocks& blocks, llvm::ArrayRef<Edge> entries, llvm::BasicBlock* loopHeader) {
  Duplicator(blocks, loopHeader).run(entries);
}

} // namespace pavo::codegen
