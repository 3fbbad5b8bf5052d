#include "codegen/backend/keep_alive.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>

namespace pavo::codegen {
namespace {

bool mayCollect(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
  return call != nullptr && !llvm::isa<llvm::IntrinsicInst>(call) && !call->isInlineAsm() &&
         !call->isMustTailCall();
}

bool mayLeaveObject(const llvm::GetElementPtrInst& step) {
  llvm::APInt offset(64, 0);
  return !step.accumulateConstantOffset(step.getDataLayout(), offset) || offset.isNegative();
}

// Whether its result points into the same object as one of its operands.
bool passesPointerOn(const llvm::Value& value) {
  return value.getType()->isPointerTy() &&
         llvm::isa<llvm::GetElementPtrInst, llvm::PHINode, llvm::SelectInst, llvm::FreezeInst>(
             value);
}

class Keeper {
public:
  explicit Keeper(llvm::Function& function) : function_(function) {}

  void run() {
    findDerived();
    llvm::MapVector<llvm::Value*, std::vector<llvm::Instruction*>> users;
    for (llvm::Instruction* derived : derived_) {
      llvm::Value* base = baseOf(derived);
      for (llvm::Use& use : derived->uses()) {
        users[base].push_back(placeOf(use));
      }
    }
    for (const auto& [base, places] : users) {
      if (!llvm::isa<llvm::Constant, llvm::AllocaInst>(base)) {
        keepUntil(*base, places);
      }
    }
  }

private:
  void findDerived() {
    for (llvm::BasicBlock& block : function_) {
      for (llvm::Instruction& instruction : block) {
        const auto* step = llvm::dyn_cast<llvm::GetElementPtrInst>(&instruction);
        if (step != nullptr && mayLeaveObject(*step)) {
          derived_.insert(&instruction);
        }
      }
    }
    for (std::size_t scanned = 0; scanned < derived_.size(); ++scanned) {
      for (llvm::User* user : derived_[scanned]->users()) {
        if (passesPointerOn(*user)) {
          derived_.insert(llvm::cast<llvm::Instruction>(user));
        }
      }
    }
  }

  // Where derived pointers merge, their bases get a merge of their own.
  llvm::Value* baseOf(llvm::Value* pointer) {
    auto* instruction = llvm::dyn_cast<llvm::Instruction>(pointer);
    if (llvm::isa<llvm::GetElementPtrInst>(pointer)) {
      return baseOf(instruction->getOperand(0));
    }
    if (!derived_.contains(instruction)) {
      return pointer;
    }
    if (llvm::Value* known = bases_.lookup(instruction)) {
      return known;
    }
    llvm::Instruction* merge = instruction->clone();
    merge->insertBefore(instruction);
    bases_[instruction] = merge;
    for (llvm::Use& operand : merge->operands()) {
      if (operand->getType()->isPointerTy()) {
        operand.set(baseOf(operand));
      }
    }
    return merge;
  }

  static llvm::Instruction* placeOf(const llvm::Use& use) {
    auto* phi = llvm::dyn_cast<llvm::PHINode>(use.getUser());
    return phi != nullptr ? phi->getIncomingBlock(use)->getTerminator()
                          : llvm::cast<llvm::Instruction>(use.getUser());
  }

  // Walks back from each place to the definition of `base`.
  static void keepUntil(llvm::Value& base, std::vector<llvm::Instruction*> pending) {
    llvm::SmallPtrSet<llvm::Instruction*, 32> visited;
    while (!pending.empty()) {
      llvm::Instruction* place = pending.back();
      pending.pop_back();
      while (place != &base && visited.insert(place).second) {
        llvm::Instruction* previous = place->getPrevNode();
        if (previous == nullptr) {
          for (llvm::BasicBlock* source : llvm::predecessors(place->getParent())) {
            pending.push_back(source->getTerminator());
          }
          break;
        }
        if (previous != &base && mayCollect(*previous)) {
          useBefore(*place, base);
        }
        place = previous;
      }
    }
  }

  // The operand is an input in a register, which nothing reads.
  static void useBefore(llvm::Instruction& place, llvm::Value& base) {
    llvm::IRBuilder<> ir(&place);
    auto* type = llvm::FunctionType::get(ir.getVoidTy(), {base.getType()}, false);
    ir.CreateCall(llvm::InlineAsm::get(type, "", "r", /*hasSideEffects=*/true), {&base});
  }

  llvm::Function& function_;
  llvm::SetVector<llvm::Instruction*> derived_;
  llvm::DenseMap<llvm::Instruction*, llvm::Value*> bases_;
};

} // namespace

void keepObjectsAlive(llvm::Function& function) {
  Keeper(function).run();
}

} // namespace pavo::codegen
