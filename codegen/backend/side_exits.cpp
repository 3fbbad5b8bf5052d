#include "codegen/backend/side_exits.h"

#include "codegen/backend/duplicate.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/Instructions.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

namespace pavo::codegen {
namespace {

constexpr llvm::StringLiteral kSlowMark = "pavo.slow";

// In LLVM instructions.
constexpr std::size_t kLargestRegion = 3000;
constexpr std::size_t kLeastBudget = 8000;
constexpr std::size_t kInstructionsPerCopied = 20;

// Outside an innermost loop nothing can be hoisted, so only repeated guards pay for the copy.
constexpr std::size_t kFewestExitsElsewhere = 4;

// A call takes as long as several guards, so beside many calls the guards do not matter.
constexpr std::size_t kExitsPerCall = 3;

// The blocks of one loop without its inner loops, or those of a recursive function outside all
// its loops.
struct Region {
  llvm::BasicBlock* header = nullptr; // null for a function
  llvm::SmallVector<llvm::BasicBlock*, 2> latches;
  unsigned depth = 0;
  bool isInnermost = false;
  std::size_t exitCount = 0;
  Blocks copied; // the slow paths, and then what they lead to
  std::size_t size = 0;
};

bool takeSlowMark(llvm::BasicBlock& block) {
  const bool isMarked = block.getTerminator()->getMetadata(kSlowMark) != nullptr;
  block.getTerminator()->setMetadata(kSlowMark, nullptr);
  return isMarked;
}

bool callsItself(const llvm::Function& function) {
  return llvm::any_of(function.users(), [&](const llvm::User* user) {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(user);
    return call != nullptr && call->getFunction() == &function;
  });
}

// On its fast paths.
std::size_t countCalls(const Region& region) {
  const auto isUsualCall = [](const llvm::Instruction& instruction) {
    const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    const llvm::Function* callee = call != nullptr ? call->getCalledFunction() : nullptr;
    return call != nullptr && !call->isInlineAsm() && !call->hasFnAttr(llvm::Attribute::Cold) &&
           (callee == nullptr || !(callee->isIntrinsic() || callee->getName() == "pavo_allocate" ||
                                   callee->getName().ends_with("_error")));
  };
  std::size_t count = 0;
  for (const llvm::BasicBlock* block : region.copied.getArrayRef().drop_front(region.exitCount)) {
    count += llvm::count_if(*block, isUsualCall);
  }
  return count;
}

void addRegions(llvm::Function& function, std::vector<Region>& regions) {
  llvm::SmallVector<llvm::BasicBlock*> slowPaths;
  for (llvm::BasicBlock& block : function) {
    if (takeSlowMark(block)) {
      slowPaths.push_back(&block);
    }
  }
  if (slowPaths.empty()) {
    return;
  }
  const llvm::DominatorTree dominators(function);
  const llvm::LoopInfo loops(dominators);
  const bool isRecursive = callsItself(function);
  llvm::MapVector<llvm::Loop*, Region> byLoop;
  for (llvm::BasicBlock* block : slowPaths) {
    if (llvm::Loop* loop = loops.getLoopFor(block); loop != nullptr || isRecursive) {
      byLoop[loop].copied.insert(block);
    }
  }
  for (auto& [loop, region] : byLoop) {
    region.exitCount = region.copied.size();
    if (loop != nullptr) {
      region.header = loop->getHeader();
      region.depth = loop->getLoopDepth();
      region.isInnermost = loop->isInnermost();
      loop->getLoopLatches(region.latches);
    }
    for (std::size_t scanned = 0; scanned < region.copied.size(); ++scanned) {
      region.size += region.copied[scanned]->size();
      for (llvm::BasicBlock* next : llvm::successors(region.copied[scanned])) {
        if (loops.getLoopFor(next) == loop && next != region.header &&
            !llvm::isa<llvm::UnreachableInst>(next->getTerminator())) {
          region.copied.insert(next);
        }
      }
    }
    if (region.size <= kLargestRegion && countCalls(region) * kExitsPerCall <= region.exitCount &&
        (region.isInnermost || region.exitCount >= kFewestExitsElsewhere)) {
      regions.push_back(std::move(region));
    }
  }
}

void divertSlowPaths(const Region& region) {
  std::vector<Edge> exits;
  for (llvm::BasicBlock* slow : region.copied.getArrayRef().take_front(region.exitCount)) {
    for (llvm::BasicBlock* guard : llvm::predecessors(slow)) {
      exits.emplace_back(guard, slow);
    }
  }
  duplicate(region.copied, exits, region.header);
}

// The blocks from which the loop's own back edges can be reached without passing its header.
Blocks fastBlocks(const Region& region) {
  Blocks blocks;
  blocks.insert(region.header);
  blocks.insert(region.latches.begin(), region.latches.end());
  for (std::size_t scanned = 1; scanned < blocks.size(); ++scanned) {
    blocks.insert(llvm::pred_begin(blocks[scanned]), llvm::pred_end(blocks[scanned]));
  }
  return blocks;
}

// The second copy starts the loop afresh, so that the first is a loop of its own inside that one.
// Peeling its first round makes every invariant guard, and the loads behind it, redundant.
void restartLoop(const Region& region) {
  Blocks outside;
  for (llvm::BasicBlock* predecessor : llvm::predecessors(region.header)) {
    if (!llvm::is_contained(region.latches, predecessor)) {
      outside.insert(predecessor);
    }
  }
  llvm::BasicBlock* start =
      llvm::SplitBlockPredecessors(region.header, outside.getArrayRef(), ".again");
  if (region.isInnermost) {
    duplicate(fastBlocks(region), Edge(start, region.header), region.header);
  }
}

} // namespace

void markSlowPath(llvm::BasicBlock& block) {
  block.getTerminator()->setMetadata(kSlowMark, llvm::MDNode::get(block.getContext(), {}));
}

void makeSideExits(llvm::Module& module) {
  std::vector<Region> regions;
  for (llvm::Function& function : module) {
    addRegions(function, regions);
  }
  llvm::stable_sort(regions, [](const Region& left, const Region& right) {
    return std::tie(left.depth, left.exitCount) > std::tie(right.depth, right.exitCount);
  });
  std::size_t budget = kLeastBudget + module.getInstructionCount() / kInstructionsPerCopied;
  llvm::SetVector<llvm::Function*> changed;
  for (const Region& region : regions) {
    if (region.size <= budget) {
      budget -= region.size;
      divertSlowPaths(region);
      if (region.header != nullptr) {
        restartLoop(region);
      }
      changed.insert(region.copied.front()->getParent());
    }
  }
  for (llvm::Function* function : changed) {
    llvm::EliminateUnreachableBlocks(*function);
  }
}

} // namespace pavo::codegen
