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

// Attributes, since they have to reach the declarations in other parts.
constexpr llvm::StringLiteral kAllocatesAttribute = "pavo-allocates";
constexpr llvm::StringLiteral kReadsAttribute = "pavo-reads";
constexpr llvm::StringLiteral kLongAttribute = "pavo-long";
constexpr llvm::StringLiteral kCycleAttribute =
    "pavo-cycle"; // the name of its cycle's first function

// Errors do not count, nor does anything on the way to the program's end.
bool allocates(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
  if (call == nullptr || llvm::isa<llvm::IntrinsicInst>(call) || call->isInlineAsm() ||
      call->doesNotReturn() || call->doesNotAccessMemory()) {
    return false;
  }
  return isAllocatingCall(call->getCalledFunction());
}

void forEachAllocatingLoop(llvm::Function& function,
                           llvm::function_ref<void(const llvm::Loop&)> visit) {
  const llvm::DominatorTree dominators(function);
  const llvm::LoopInfo loops(dominators);
  const auto hasAllocation = [](const llvm::BasicBlock* block) {
    return llvm::any_of(*block, allocates);
  };
  for (const llvm::Loop* loop : loops.getLoopsInPreorder()) {
    if (llvm::any_of(loop->blocks(), hasAllocation)) {
      visit(*loop);
    }
  }
}

// While this runs, none of `functions` counts as long or as allocating yet.
void examineCycle(llvm::ArrayRef<llvm::Function*> functions, bool isRecursive) {
  bool anyAllocates = false;
  bool isLong = isRecursive;
  for (llvm::Function* function : functions) {
    for (const llvm::Instruction& instruction : llvm::instructions(*function)) {
      if (allocates(instruction)) {
        anyAllocates = true;
        isLong |= isLongCall(llvm::cast<llvm::CallInst>(instruction).getCalledFunction());
      }
    }
    if (anyAllocates && !isLong) {
      forEachAllocatingLoop(*function, [&](const llvm::Loop&) { isLong = true; });
    }
  }
  if (!anyAllocates) {
    return;
  }
  for (llvm::Function* function : functions) {
    function->addFnAttr(kAllocatesAttribute);
    if (isLong) {
      function->addFnAttr(kLongAttribute);
      function->addFnAttr(kCycleAttribute, functions.front()->getName());
    }
  }
}

// Optimised code cannot afford a test before each call of an unknown function.
bool needsWipe(const llvm::Instruction& instruction) {
  if (!allocates(instruction) || llvm::cast<llvm::CallInst>(instruction).isTailCall()) {
    return false;
  }
  const llvm::Function& caller = *instruction.getFunction();
  const llvm::Function* callee = llvm::cast<llvm::CallInst>(instruction).getCalledFunction();
  if (callee == nullptr) {
    return caller.hasOptNone();
  }
  return isLongCall(callee) &&
         callee->getFnAttribute(kCycleAttribute) != caller.getFnAttribute(kCycleAttribute);
}

void wipeBefore(llvm::Instruction& place) {
  llvm::Module& module = *place.getModule();
  llvm::IRBuilder<> ir(&place);
  llvm::Type* word = ir.getInt64Ty();
  auto* made = new llvm::GlobalVariable(module, word, false, llvm::GlobalValue::PrivateLinkage,
                                        ir.getInt64(0), "wipes");
  auto* allowed =
      llvm::cast<llvm::GlobalValue>(module.getOrInsertGlobal("pavo_wipes_allowed", word));
  allowed->setDSOLocal(true);
  llvm::Value* madeSoFar = ir.CreateLoad(word, made);
  llvm::Value* isDue = ir.CreateICmpULT(madeSoFar, ir.CreateLoad(word, allowed));
  llvm::MDNode* rarely = llvm::MDBuilder(ir.getContext()).createUnlikelyBranchWeights();
  ir.SetInsertPoint(llvm::SplitBlockAndInsertIfThen(isDue, &place, false, rarely));
  ir.CreateCall(module.getOrInsertFunction("pavo_wipe_stack", ir.getVoidTy(), ir.getPtrTy()),
                {made});
}

} // namespace

void markAsReading(llvm::Function& function) {
  function.addFnAttr(kReadsAttribute);
}

void findLongFunctions(llvm::Module& program) {
  for (llvm::Function& function : program) {
    if (function.isDeclaration() && !function.isIntrinsic() &&
        !function.hasFnAttribute(kReadsAttribute) && !function.getName().ends_with("_error")) {
      function.addFnAttr(kAllocatesAttribute);
    }
  }
  llvm::CallGraph graph(program);
  for (auto cycle = llvm::scc_begin(&graph); !cycle.isAtEnd(); ++cycle) { // callees come first
    std::vector<llvm::Function*> functions;
    for (const llvm::CallGraphNode* node : *cycle) {
      if (node->getFunction() != nullptr && !node->getFunction()->isDeclaration()) {
        functions.push_back(node->getFunction());
      }
    }
    examineCycle(functions, cycle.hasCycle());
  }
}

void wipeBeforeLongCalls(llvm::Module& module) {
  llvm::SetVector<llvm::Instruction*> places;
  for (llvm::Function& function : module) {
    if (function.isDeclaration()) {
      continue;
    }
    for (llvm::Instruction& instruction : llvm::instructions(function)) {
      if (needsWipe(instruction)) {
        places.insert(&instruction);
      }
    }
    forEachAllocatingLoop(function, [&](const llvm::Loop& loop) {
      // A loop that is entered in several ways is the slow copy of one that has been wiped for.
      if (llvm::BasicBlock* before = loop.getLoopPredecessor()) {
        places.insert(before->getTerminator());
      }
      // Unoptimised frames have many gaps, in which later turns would keep what the first has left.
      if (function.hasOptNone()) {
        places.insert(loop.getHeader()->getTerminator());
      }
    });
  }
  for (llvm::Instruction* place : places) {
    wipeBefore(*place);
  }
}

bool isAllocatingCall(const llvm::Function* callee) {
  return callee == nullptr || callee->hasFnAttribute(kAllocatesAttribute);
}

bool isLongCall(const llvm::Function* callee) {
  return callee == nullptr || callee->hasFnAttribute(kLongAttribute);
}

} // namespace pavo::codegen
