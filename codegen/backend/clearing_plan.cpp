// Puts a marker at each place that may clear, finds what is dead there, and then follows forwards
// what may be written or inherited.
#include "codegen/backend/clearing_plan.h"

#include "codegen/backend/frame_liveness.h"
#include "codegen/backend/long_calls.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/CodeGen/MachineInstrBuilder.h>
#include <llvm/CodeGen/TargetInstrInfo.h>
#include <llvm/CodeGen/TargetSubtargetInfo.h>

namespace pavo::codegen {
namespace {

constexpr unsigned kMostInheritedBeforeCall = 4;
constexpr unsigned kRareBlockShare = 8; // as 1 in so many turns of its loop

// Many calls that each follow many writes would otherwise make the code quadratic in size.
constexpr std::size_t kMostClearedPerInstruction = 4;

enum class Occasion : std::uint8_t { LongCall, Entry, RareBlockEnd };

struct Point {
  Occasion occasion;
  llvm::BitVector dead{}; // that it would clear
  Clearing clearing{};
};

// What may hold a stale word.
struct Staleness {
  llvm::BitVector written;
  llvm::BitVector inherited;
  bool hasGaps = false;

  void add(const Staleness& other) {
    written |= other.written;
    inherited |= other.inherited;
    hasGaps |= other.hasGaps;
  }
  bool operator==(const Staleness&) const = default;
};

// Whether it is a call that returns here, and of which `holds` does.
bool isCallThat(bool (*holds)(const llvm::Function* callee),
                const llvm::MachineInstr& instruction) {
  if (!instruction.isCall() || instruction.isReturn()) {
    return false;
  }
  const llvm::MachineOperand& callee = instruction.getOperand(0);
  return !callee.isSymbol() &&
         holds(callee.isGlobal() ? llvm::dyn_cast<llvm::Function>(callee.getGlobal()) : nullptr);
}

bool makesAllocatingCall(const llvm::MachineInstr& instruction) {
  return isCallThat(isAllocatingCall, instruction);
}

class Planner {
public:
  Planner(llvm::MachineFunction& function, const llvm::MachineLoopInfo& loops,
          const llvm::MachineBlockFrequencyInfo* frequencies)
      : function_(function), loops_(loops), frequencies_(frequencies),
        instructions_(*function.getSubtarget().getInstrInfo()) {}

  ClearingPlan run() {
    markPoints();
    if (points_.empty()) {
      return {};
    }
    const FrameLiveness liveness(function_);
    for (const llvm::MachineBasicBlock& block : function_) {
      findDead(block, liveness);
    }
    solve(liveness);

    ClearingPlan plan;
    std::size_t budget = kMostClearedPerInstruction * function_.getInstructionCount();
    for (auto& [marker, point] : points_) {
      if (point.clearing.objects.size() > budget) {
        point.clearing.objects.clear();
      }
      budget -= point.clearing.objects.size();
      plan.push_back(std::move(point.clearing));
    }
    return plan;
  }

private:
  void mark(llvm::MachineBasicBlock& block, llvm::MachineBasicBlock::iterator place,
            Occasion occasion, std::uint64_t argumentBytes = 0) {
    llvm::MachineInstr* marker =
        llvm::BuildMI(block, place, {}, instructions_.get(llvm::TargetOpcode::KILL));
    Point point{occasion};
    point.clearing.marker = marker;
    point.clearing.argumentBytes = argumentBytes;
    points_.insert({marker, std::move(point)});
  }

  void markPoints() {
    for (const llvm::MachineBasicBlock& block : function_) {
      if (llvm::any_of(block, makesAllocatingCall)) {
        for (const llvm::MachineLoop* loop = loops_.getLoopFor(&block);
             loop != nullptr && allocatingLoops_.insert(loop).second;
             loop = loop->getParentLoop()) {
        }
      }
    }
    for (llvm::MachineBasicBlock& block : function_) {
      std::uint64_t argumentBytes = block.getCallFrameSize();
      for (llvm::MachineInstr& instruction : block) {
        if (instructions_.isFrameInstr(instruction)) {
          argumentBytes =
              instructions_.isFrameSetup(instruction) ? instructions_.getFrameSize(instruction) : 0;
        } else if (isCallThat(isLongCall, instruction)) {
          mark(block, instruction, Occasion::LongCall, argumentBytes);
        }
      }
      if (const std::optional<Occasion> occasion = occasionAtEnd(block)) {
        mark(block, block.getFirstTerminator(), *occasion, argumentBytes);
      }
    }
    // Optimised code may make its frame later than in its first block.
    if (!points_.empty() && frequencies_ == nullptr) {
      mark(function_.front(), function_.front().begin(), Occasion::Entry);
    }
  }

  std::optional<Occasion> occasionAtEnd(const llvm::MachineBasicBlock& block) const {
    for (const llvm::MachineBasicBlock* next : block.successors()) {
      const llvm::MachineLoop* loop = loops_.getLoopFor(next);
      if (allocatingLoops_.contains(loop) && !loop->contains(&block)) {
        return Occasion::Entry;
      }
    }
    const llvm::MachineLoop* loop = loops_.getLoopFor(&block);
    if (allocatingLoops_.contains(loop) &&
        (frequencies_ == nullptr ||
         frequencies_->getBlockFreq(&block).getFrequency() <
             frequencies_->getBlockFreq(loop->getHeader()).getFrequency() / kRareBlockShare)) {
      return Occasion::RareBlockEnd;
    }
    return std::nullopt;
  }

  Point* pointAt(const llvm::MachineInstr& instruction) {
    const auto found = instruction.isKill() ? points_.find(&instruction) : points_.end();
    return found != points_.end() ? &found->second : nullptr;
  }

  void findDead(const llvm::MachineBasicBlock& block, const FrameLiveness& liveness) {
    if (llvm::none_of(block, [&](const auto& each) { return pointAt(each); })) {
      return;
    }
    liveness.scan(block, [&](const llvm::MachineInstr& instruction, const llvm::BitVector& live) {
      Point* point = pointAt(instruction);
      if (point == nullptr) {
        return;
      }
      point->dead.resize(live.size(), point->occasion != Occasion::RareBlockEnd);
      if (point->occasion == Occasion::RareBlockEnd) {
        llvm::for_each(block, [&](const auto& each) { liveness.addMentioned(each, point->dead); });
      }
      point->dead.reset(live);
      if (point->occasion == Occasion::LongCall ||
          (point->occasion == Occasion::Entry && block.succ_size() == 1)) {
        point->dead |= liveness.resultSlots();
      }
    });
  }

  // Each visit to a point replaces its clearing, so the last round's are the ones that count.
  void solve(const FrameLiveness& liveness) {
    const llvm::BitVector none(liveness.holderCount());
    std::vector<Staleness> atEnd(function_.getNumBlockIDs(), {none, none});
    Staleness atStart{none, none, true};
    atStart.written.set(0, liveness.holderOf(0)); // by the caller
    for (int index = 0; index < function_.getFrameInfo().getObjectIndexEnd(); ++index) {
      atStart.inherited[liveness.holderOf(index)] =
          !function_.getFrameInfo().isDeadObjectIndex(index);
    }
    const llvm::ReversePostOrderTraversal<const llvm::MachineFunction*> blocks(&function_);
    for (bool grew = true; std::exchange(grew, false);) {
      for (const llvm::MachineBasicBlock* block : blocks) {
        Staleness state = block->isEntryBlock() ? atStart : Staleness{none, none};
        for (const llvm::MachineBasicBlock* before : block->predecessors()) {
          state.add(atEnd[before->getNumber()]);
        }
        follow(*block, liveness, state);
        state.add(atEnd[block->getNumber()]);
        grew |= std::exchange(atEnd[block->getNumber()], state) != state;
      }
    }
  }

  void follow(const llvm::MachineBasicBlock& block, const FrameLiveness& liveness,
              Staleness& state) {
    for (const llvm::MachineInstr& instruction : block) {
      if (Point* point = pointAt(instruction)) {
        clear(*point, liveness, state);
      } else {
        liveness.addWritten(instruction, state.written);
        state.hasGaps |= instruction.getOpcode() == instructions_.getCallFrameDestroyOpcode() &&
                         instructions_.getFrameSize(instruction) != 0;
      }
    }
    state.inherited.reset(state.written);
  }

  static void clear(Point& point, const FrameLiveness& liveness, Staleness& state) {
    state.inherited.reset(state.written);
    const bool clearsInherited =
        point.occasion == Occasion::Entry || (point.occasion == Occasion::LongCall &&
                                              state.inherited.count() <= kMostInheritedBeforeCall);
    llvm::BitVector cleared = state.written;
    if (clearsInherited) {
      cleared |= state.inherited;
    }
    cleared &= point.dead;
    state.written.reset(cleared);
    state.inherited.reset(cleared);

    Clearing& clearing = point.clearing;
    clearing.clearsGaps = clearsInherited && std::exchange(state.hasGaps, false);
    clearing.objects.clear();
    clearing.registers.clear();
    for (const unsigned holder : cleared.set_bits()) {
      if (holder < liveness.objectCount()) {
        clearing.objects.push_back(liveness.frameIndexOf(holder));
      } else {
        clearing.registers.push_back(liveness.registerOf(holder));
      }
    }
  }

  llvm::MachineFunction& function_;
  const llvm::MachineLoopInfo& loops_;
  const llvm::MachineBlockFrequencyInfo* frequencies_;
  const llvm::TargetInstrInfo& instructions_;
  llvm::SmallPtrSet<const llvm::MachineLoop*, 8> allocatingLoops_;
  llvm::MapVector<const llvm::MachineInstr*, Point> points_; // by marker
};

} // namespace

ClearingPlan planClearing(llvm::MachineFunction& function, const llvm::MachineLoopInfo& loops,
                          const llvm::MachineBlockFrequencyInfo* frequencies) {
  return Planner(function, loops, frequencies).run();
}

} // namespace pavo::codegen
