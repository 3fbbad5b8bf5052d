#include "codegen/backend/dead_words.h"

#include "codegen/backend/clearing_plan.h"

#include <llvm/CodeGen/MachineFrameInfo.h>
#include <llvm/CodeGen/MachineFunctionPass.h>
#include <llvm/CodeGen/Passes.h>
#include <llvm/CodeGen/TargetFrameLowering.h>
#include <llvm/CodeGen/TargetInstrInfo.h>
#include <llvm/CodeGen/TargetLowering.h>
#include <llvm/CodeGen/TargetSubtargetInfo.h>

namespace pavo::codegen {
namespace {

constexpr std::int64_t kWordBytes = 8;

// Writes the code for one function's plan. Offsets are LLVM's: from about where the stack pointer
// was on entry, so those in the frame are negative.
class Clearer {
public:
  Clearer(llvm::MachineFunction& function, const Target& target)
      : function_(function), frame_(function.getFrameInfo()),
        instructions_(*function.getSubtarget().getInstrInfo()),
        registers_(*function.getSubtarget().getRegisterInfo()),
        layout_(*function.getSubtarget().getFrameLowering()),
        words_(*function.getSubtarget().getTargetLowering()->getRegClassFor(llvm::MVT::i64)),
        blank_(*llvm::find_if(words_,
                              [&](llvm::MCPhysReg each) {
                                return registers_.getName(each) == target.blankRegister;
                              })),
        reach_(target.stackReach),
        bottom_(layout_.getOffsetOfLocalArea() - static_cast<std::int64_t>(frame_.getStackSize())) {
    findGaps();
    cursor_ = frame_.CreateSpillStackObject(kWordBytes, llvm::Align(kWordBytes));
  }

  void write(const Clearing& clearing) {
    llvm::MachineInstr& marker = *clearing.marker;
    for (const llvm::MCRegister dead : clearing.registers) {
      instructions_.copyPhysReg(*marker.getParent(), marker, {}, dead, blank_, false);
    }
    // A frame that aligns itself further has no fixed offsets.
    if (!registers_.hasStackRealignment(function_)) {
      clearStack(clearing);
    }
    marker.eraseFromParent();
  }

private:
  // The words below the saved registers that no object touches.
  void findGaps() {
    std::int64_t top = layout_.getOffsetOfLocalArea();
    for (const llvm::CalleeSavedInfo& saved : frame_.getCalleeSavedInfo()) {
      top = std::min(top, frame_.getObjectOffset(saved.getFrameIdx()));
    }
    llvm::DenseSet<std::int64_t> taken;
    for (int index = frame_.getObjectIndexBegin(); index < frame_.getObjectIndexEnd(); ++index) {
      if (frame_.isDeadObjectIndex(index)) {
        continue;
      }
      const std::int64_t start = frame_.getObjectOffset(index);
      top = frame_.isFixedObjectIndex(index) ? std::min(top, start) : top;
      for (std::int64_t word = start & -kWordBytes; word < start + frame_.getObjectSize(index);
           word += kWordBytes) {
        taken.insert(word);
      }
    }
    for (std::int64_t word = bottom_; word + kWordBytes <= top; word += kWordBytes) {
      if (!taken.contains(word)) {
        gaps_.push_back(word);
      }
    }
  }

  // For s390x, LLVM does not mark where a call is set up, so any call's arguments may be in place.
  std::uint64_t bytesOfArguments(const Clearing& clearing) const {
    const bool marksCalls = instructions_.getCallFrameSetupOpcode() != ~0U;
    return marksCalls ? clearing.argumentBytes : frame_.getMaxCallFrameSize();
  }

  void clearStack(const Clearing& clearing) {
    // The arguments of a call lie at the bottom of the frame, or else are pushed below it.
    const auto argumentBytes = static_cast<std::int64_t>(
        llvm::alignTo(bytesOfArguments(clearing), layout_.getStackAlign()));
    const std::int64_t pushed = layout_.hasReservedCallFrame(function_) ? 0 : argumentBytes;
    for (const int index : clearing.objects) {
      frame_.setIsImmutableObjectIndex(index, false); // or its last load might be moved past this
      const std::int64_t start = frame_.getObjectOffset(index);
      for (std::int64_t word = start; word + kWordBytes <= start + frame_.getObjectSize(index);
           word += kWordBytes) {
        clearWord(*clearing.marker, word, pushed);
      }
    }
    if (clearing.clearsGaps) {
      for (const std::int64_t word : gaps_) {
        if (word >= bottom_ + argumentBytes - pushed) {
          clearWord(*clearing.marker, word, pushed);
        }
      }
    }
  }

  void clearWord(llvm::MachineInstr& marker, std::int64_t offset, std::int64_t pushed) {
    const std::int64_t distance = layout_.hasFP(function_) ? -bottom_ : offset - bottom_ + pushed;
    if (offset % kWordBytes != 0 || distance > reach_) {
      return;
    }
    frame_.setObjectOffset(cursor_, offset);
    instructions_.storeRegToStackSlot(*marker.getParent(), marker, blank_, false, cursor_, &words_,
                                      &registers_, {});
    llvm::MachineInstr& store = *marker.getPrevNode();
    store.dropMemRefs(function_); // which would tell the scheduler that it overlaps no other object
    const auto* address = llvm::find_if(store.operands(), [](auto& each) { return each.isFI(); });
    registers_.eliminateFrameIndex(store, static_cast<int>(pushed), address->getOperandNo());
  }

  llvm::MachineFunction& function_;
  llvm::MachineFrameInfo& frame_;
  const llvm::TargetInstrInfo& instructions_;
  const llvm::TargetRegisterInfo& registers_;
  const llvm::TargetFrameLowering& layout_;
  const llvm::TargetRegisterClass& words_;
  llvm::MCRegister blank_;
  std::int64_t reach_;
  std::int64_t bottom_;
  std::vector<std::int64_t> gaps_;
  int cursor_ = 0; // an object that is moved to each word in turn, for LLVM to work out its address
};

class PlanningPass final : public llvm::MachineFunctionPass {
public:
  PlanningPass(std::shared_ptr<ClearingPlan> plan, bool isOptimising)
      : MachineFunctionPass(identity), plan_(std::move(plan)), isOptimising_(isOptimising) {}

  llvm::StringRef getPassName() const override { return "Plan the clearing of dead words"; }

  void getAnalysisUsage(llvm::AnalysisUsage& usage) const override {
    usage.addRequired<llvm::MachineLoopInfoWrapperPass>();
    if (isOptimising_) {
      usage.addRequired<llvm::MachineBlockFrequencyInfoWrapperPass>();
    }
    usage.setPreservesAll();
    MachineFunctionPass::getAnalysisUsage(usage);
  }

  bool runOnMachineFunction(llvm::MachineFunction& function) override {
    const bool isOptimised = isOptimising_ && !function.getFunction().hasOptNone();
    *plan_ = planClearing(function, getAnalysis<llvm::MachineLoopInfoWrapperPass>().getLI(),
                          isOptimised
                              ? &getAnalysis<llvm::MachineBlockFrequencyInfoWrapperPass>().getMBFI()
                              : nullptr);
    return !plan_->empty();
  }

private:
  static inline char identity = 0; // LLVM tells passes apart by its address
  std::shared_ptr<ClearingPlan> plan_;
  bool isOptimising_;
};

class ClearingPass final : public llvm::MachineFunctionPass {
public:
  ClearingPass(std::shared_ptr<ClearingPlan> plan, const Target& target)
      : MachineFunctionPass(identity), plan_(std::move(plan)), target_(target) {}

  llvm::StringRef getPassName() const override { return "Clear dead words"; }

  void getAnalysisUsage(llvm::AnalysisUsage& usage) const override {
    usage.setPreservesAll();
    MachineFunctionPass::getAnalysisUsage(usage);
  }

  bool runOnMachineFunction(llvm::MachineFunction& function) override {
    if (plan_->empty()) {
      return false;
    }
    Clearer clearer(function, target_);
    for (const Clearing& clearing : std::exchange(*plan_, {})) {
      clearer.write(clearing);
    }
    return true;
  }

private:
  static inline char identity = 0;
  std::shared_ptr<ClearingPlan> plan_;
  const Target& target_;
};

} // namespace

void addDeadWordPasses(llvm::TargetPassConfig& passes, const Target& target) {
  const bool isOptimising = passes.getOptLevel() != llvm::CodeGenOptLevel::None;
  const auto plan = std::make_shared<ClearingPlan>();
  // Each is the last pass before the one that lays out the frame.
  passes.insertPass(isOptimising ? &llvm::ShrinkWrapID : &llvm::FixupStatepointCallerSavedID,
                    new PlanningPass(plan, isOptimising));
  passes.insertPass(&llvm::PrologEpilogCodeInserterID, new ClearingPass(plan, target));
}

} // namespace pavo::codegen
