// In `(arr-update (arr-get grid y) x (f grid))` the row is read first, and the grid is looked at
// again before the row is updated, so the row could not be taken. Reading the row a second time,
// just before its update, leaves the first read with nothing to do but throw if it must.
#include "codegen/flow/ownership/interference.h"
#include "codegen/flow/ownership/ownership.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// Whether it holds the result of a read that can be made again at the cost of that read alone.
bool isRereadable(const Variable& variable) {
  const Instruction* read = variable.definition;
  if (variable.isMutable || variable.storage != Storage::Local || !variable.canOwn() ||
      read == nullptr || !read->isExtraction() || read->key() == nullptr) {
    return false;
  }
  const Variable* fallback = read->operands.size() > 2 ? read->operands[2].variable : nullptr;
  return read->operands[0].variable != nullptr && (fallback == nullptr || !fallback->canOwn());
}

class Rereader {
public:
  Rereader(Program& program, Function& function, const SharedState& sharedState)
      : program_(program), function_(function), interference_(function, sharedState, isRereadable) {
  }

  void run() {
    for (Block* block : function_.blocks) {
      for (const auto& [update, chain] : plan(*block)) {
        reread(*block, *update, chain);
      }
    }
  }

private:
  // An item, then each container around it that is itself an item.
  using Chain = std::vector<Variable*>;

  // The updates of the block that need it, last first, with disjoint chains.
  std::vector<std::pair<Instruction*, Chain>> plan(const Block& block) const {
    std::vector<std::pair<Instruction*, Chain>> plans;
    interference_.liveness.scan(block, [&](Instruction& update, const auto& live, const auto&) {
      if (!update.isUpdate()) {
        return;
      }
      Chain chain;
      for (Variable* item = update.operands[0].variable;
           item != nullptr && isRereadable(*item) && !interference_.isOutdated(*item) &&
           live.has(&holderOf(*item)) && !interference_.isLiveAfter(block, *item);
           item = &holderOf(*item)) {
        chain.push_back(item);
      }
      while (!chain.empty() && !interference_.isDisturbed(*chain.back())) {
        chain.pop_back();
      }
      if (!chain.empty() && !live.has(chain.front())) {
        // An earlier update of an inner item serves the containers too.
        std::erase_if(plans, [&](const auto& later) {
          return std::ranges::find_first_of(later.second, chain) != later.second.end();
        });
        plans.emplace_back(&update, std::move(chain));
      }
    });
    return plans;
  }

  void reread(Block& block, const Instruction& update, const Chain& chain) {
    std::size_t position = std::ranges::find(block.code, &update) - block.code.begin();
    Variable* holder = &holderOf(*chain.back());
    for (Variable* item : std::views::reverse(chain)) {
      const Instruction& first = *item->definition;
      Variable* again = program_.newVariableLike(*item, function_);
      again->repeats = block.repeats;
      Instruction* second = program_.newInstruction(first.op, first.origin, again, first.operands);
      second->builtin = first.builtin;
      second->scope = update.scope;
      second->canThrow = false; // the first read has succeeded, on the same operands
      second->operands[0].variable = std::exchange(holder, again);
      for (Instruction* user : std::span(block.code).subspan(position)) {
        for (Operand& operand : user->operands) {
          operand.variable = operand.variable == item ? again : operand.variable;
        }
      }
      block.code.insert(block.code.begin() + static_cast<std::ptrdiff_t>(position++), second);
    }
  }

  Program& program_;
  Function& function_;
  Interference interference_;
};

} // namespace

void rereadUpdatedItems(Program& program) {
  const SharedState sharedState(program);
  for (Function* function : program.functions) {
    if (hasCandidate(*function, isRereadable)) {
      Rereader(program, *function, sharedState).run();
    }
  }
}

} // namespace pavo::flow
