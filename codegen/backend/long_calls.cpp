#include "codegen/backend/long_calls.h"

#include <llvm/ADT/SCCIterator.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/Analysis/CallGraph.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

namespace pavo::codegen {
namespace {

constexpr llvm::StringLiteral kLongAttribute = "pavo-long";

class Preparer {
public:
  explicit Preparer(llvm::Module& module) : module_(module) {}

  void run() {
    llvm::CallGraph graph(module_);
    for (auto cycle = llvm::scc_begin(&graph); !cycle.isAtEnd(); ++cycle) { // callees come first
      std::vector<llvm::Function*> functions;
      for (const llvm::CallGraphNode* node : *cycle) {
        if (node->getFunction() != nullptr && !node->getFunction()->isDeclaration()) {
          functions.push_back(node->getFunction());
        }
      }
      examine(functions, cycle.hasCycle());
    }
    for (llvm::Instruction* place : wipes_) {
      wipeBefore(*place);
    }
  }

private:
  // Errors do not count, nor does anything on the way to the program's end.
  const llvm::CallInst* asAllocation(const llvm::Instruction& instruction) const {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    if (call == nullptr || llvm::isa<llvm::IntrinsicInst>(call) || call->isInlineAsm() ||
        call->doesNotReturn()) {
      return nullptr;
    }
    const llvm::Function* callee = call->getCalledFunction();
    const bool allocates = callee == nullptr || allocators_.contains(callee) ||
                           (callee->isDeclaration() && !callee->getName().ends_with("_error"));
    return allocates ? call : nullptr;
  }

  // While this runs, none of `functions` counts as long or as an allocator yet.
  void examine(llvm::ArrayRef<llvm::Function*> functions, bool isRecursive) {
    bool allocates = false;
    bool isLong = isRecursive;
    for (llvm::Function* function : functions) {
      for (llvm::Instruction& instruction : llvm::instructions(*function)) {
        if (const llvm::CallInst* call = asAllocation(instruction)) {
          const llvm::Function* callee = call->getCalledFunction();
          allocates = true;
          isLong |= isLongCall(callee);
          if (callee != nullptr && isLongCall(callee) && !call->isTailCall()) {
            wipes_.insert(&instruction);
          }
        }
      }
      isLong |= findAllocatingLoops(*function);
    }
    for (llvm::Function* function : functions) {
      if (allocates) {
        allocators_.insert(function);
      }
      if (allocates && isLong) {
        function->addFnAttr(kLongAttribute);
      }
    }
  }

  bool findAllocatingLoops(llvm::Function& function) {
    const llvm::DominatorTree dominators(function);
    const llvm::LoopInfo loops(dominators);
    bool hasAny = false;
    for (const llvm::Loop* loop : loops.getLoopsInPreorder()) {
      const bool allocates = llvm::any_of(loop->blocks(), [&](const llvm::BasicBlock* block) {
        return llvm::any_of(*block, [&](const auto& each) { return asAllocation(each); });
      });
      if (allocates) {
        hasAny = true;
        // A loop that is entered in several ways is the slow copy of one that has been wiped for.
        if (llvm::BasicBlock* before = loop->getLoopPredecessor()) {
          wipes_.insert(before->getTerminator());
        }
      }
    }
    return hasAny;
  }

  void wipeBefore(llvm::Instruction& place) {
    llvm::IRBuilder<> ir(&place);
    llvm::Type* word = ir.getInt64Ty();
    auto* made = new llvm::GlobalVariable(module_, word, false, llvm::GlobalValue::PrivateLinkage,
                                          ir.getInt64(0), "wipes");
    auto* allowed =
        llvm::cast<llvm::GlobalValue>(module_.getOrInsertGlobal("pavo_wipes_allowed", word));
    allowed->setDSOLocal(true);
    llvm::Value* madeSoFar = ir.CreateLoad(word, made);
    llvm::Value* isDue = ir.CreateICmpULT(madeSoFar, ir.CreateLoad(word, allowed));
    llvm::MDNode* rarely = llvm::MDBuilder(ir.getContext()).createUnlikelyBranchWeights();
    ir.SetInsertPoint(llvm::SplitBlockAndInsertIfThen(isDue, &place, false, rarely));
    ir.CreateCall(module_.getOrInsertFunction("pavo_wipe_stack", ir.getVoidTy(), ir.getPtrTy()),
                  {made});
  }

  llvm::Module& module_;
  llvm::DenseSet<const llvm::Function*> allocators_;
  llvm::SetVector<llvm::Instruction*> wipes_;
};

} // namespace

void prepareLongCalls(llvm::Module& module) {
  Preparer(module).run();
}

bool isLongCall(const llvm::Function* callee) {
  return callee == nullptr || callee->hasFnAttribute(kLongAttribute);
}

} // namespace pavo::codegen
