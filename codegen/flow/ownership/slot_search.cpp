#include "codegen/flow/ownership/slot_search.h"

#include "codegen/flow/ownership/slot_key.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::flow {
namespace {

// How far to follow a container, in instructions. Keeps the analysis linear.
constexpr int kLongestSearch = 1000;

// Follows every path from a read of a slot, for as long as the container is live. With a constant
// key it goes on through updates of other slots, as a record's fields are often set in a chain.
class SlotSearch {
public:
  SlotSearch(const Variable& container, const SlotKey& key, const Liveness& liveness,
             const SharedState& sharedState, int& budget)
      : container_(container), key_(key), liveness_(liveness), sharedState_(sharedState),
        budget_(budget) {}

  // From that position on.
  bool isSlotDead(const Block& block, std::size_t position) {
    if (liveness_.mayBeLent(container_)) {
      return false;
    }
    for (; position < block.code.size(); ++position) {
      const Instruction& instruction = *block.code[position];
      if (--budget_ < 0 || sharedState_.mayReadOrAssign(instruction, container_) ||
          leavesBoxBehind(instruction, container_) || !isSlotDeadIfThrown(block, instruction)) {
        return false;
      }
      if (instruction.mentions(container_) != 0 && !key_.isIgnoredBy(instruction, container_)) {
        return key_.isReplacedBy(instruction, container_) ||
               (key_.isHandedOnBy(instruction, container_) && isSlotDeadInResult(block, position));
      }
      if (overwrites(instruction, container_)) {
        return true;
      }
      if (key_.dependsOn(instruction.result)) {
        return false;
      }
    }
    const Instruction& last = block.terminator();
    if (last.targets.empty()) {
      return !liveness_.liveOnExit().has(&container_);
    }
    return std::ranges::all_of(last.targets, [&](const Block* next) { return isSlotDead(*next); });
  }

private:
  bool isSlotDead(const Block& block) {
    if (!liveness_.liveIn(block).has(&container_) || !visited_.insert(&block).second) {
      return true;
    }
    const auto changesKey = [&](const Variable* parameter) { return key_.dependsOn(parameter); };
    return std::ranges::none_of(block.parameters, changesKey) && isSlotDead(block, 0);
  }

  bool isSlotDeadIfThrown(const Block& block, const Instruction& instruction) {
    return !liveness_.liveIfThrown(block, instruction).has(&container_) ||
           (block.handler != nullptr && isSlotDead(*block.handler));
  }

  // Liveness cannot follow an immutable variable that other functions read.
  bool isSlotDeadInResult(const Block& block, std::size_t position) {
    const Variable& heir = *block.code[position]->result;
    return (heir.storage == Storage::Local || heir.isMutable) &&
           SlotSearch(heir, key_, liveness_, sharedState_, budget_).isSlotDead(block, position + 1);
  }

  const Variable& container_;
  const SlotKey& key_;
  const Liveness& liveness_;
  const SharedState& sharedState_;
  std::unordered_set<const Block*> visited_;
  int& budget_;
};

} // namespace

bool canTake(const Instruction& read, Point after, const Liveness& liveness,
             const SharedState& sharedState) {
  const Variable* container = read.operands[0].variable;
  int budget = kLongestSearch;
  return read.key() != nullptr && container != nullptr && container->canOwn() &&
         SlotSearch(*container, SlotKey(*read.key()), liveness, sharedState, budget)
             .isSlotDead(*after.block, after.position);
}

} // namespace pavo::flow
