// In `(arr-update (arr-get grid y) x (f grid))` the row is read first, and the grid is looked at
// again before the row is updated, so the row could not be taken. Reading the row a second time,
// just before its update, leaves the first read with nothing to do but throw if it must.
#include "frontend/flow/ownership/ownership.h"

#include <algorithm>
#include <unordered_set>

namespace pavo::flow {
namespace {

// Whether it holds the result of a read that can be made again at the cost of that read alone.
bool isRereadable(const Variable& variable) {
  const Instruction* read = variable.definition;
  if (variable.isMutable || variable.storage != Storage::Local || !canOwn(variable) ||
      read == nullptr || read->op != Op::Primitive || !read->isExtraction()) {
    return false;
  }
  const Variable* fallback = read->operands.size() > 2 ? read->operands[2].variable : nullptr;
  return read->operands[0].variable != nullptr && (fallback == nullptr || !canOwn(*fallback));
}

Variable& holderOf(const Variable& item) {
  return *item.definition->operands[0].variable;
}

class Rereader {
public:
  Rereader(Program& program, Function& function, const SharedState& sharedState)
      : program_(program), function_(function), sharedState_(sharedState),
        liveness_(function, sharedState, canOwn) {}

  void run() {
    for (const Block* block : function_.blocks) {
      liveness_.scan(*block, [&](const Instruction& instruction, const Liveness::Set& ifDone,
                                 const Liveness::Set& ifThrown) {
        const auto observe = [&](const Variable& item) { this->observe(instruction, item); };
        ifDone.forEach(observe);
        ifThrown.forEach(observe);
      });
    }
    if (disturbed_.empty()) {
      return;
    }
    for (Block* block : function_.blocks) {
      for (const auto& [update, chain] : plan(*block)) {
        reread(*block, *update, chain);
      }
    }
  }

private:
  // An item, then each container around it that is itself an item.
  using Chain = std::vector<Variable*>;

  // Notes what `instruction` does while `item` is live.
  void observe(const Instruction& instruction, const Variable& item) {
    if (!isRereadable(item)) {
      return;
    }
    for (const Operand& operand : item.definition->operands) {
      const Variable* part = operand.variable;
      if (part != nullptr && part->isMutable &&
          (instruction.result == part || sharedState_.mayAssign(instruction, *part))) {
        outdated_.insert(&item);
      }
    }
    const Variable& holder = holderOf(item);
    const bool readsOtherField = instruction.isExtraction() && isOtherField(instruction, item);
    if ((std::ranges::count(instruction.operands, &holder, &Operand::variable) != 0 &&
         !readsOtherField) ||
        sharedState_.mayReadOrAssign(instruction, holder)) {
      disturbed_.insert(&item);
    }
  }

  static bool isOtherField(const Instruction& read, const Variable& item) {
    const Operand& key = item.definition->operands[1];
    const Operand& other = read.operands[1];
    return key.variable == nullptr && other.variable == nullptr && !key.sameAs(other);
  }

  // The updates of the block that need it, last first, with disjoint chains.
  std::vector<std::pair<Instruction*, Chain>> plan(const Block& block) const {
    std::vector<std::pair<Instruction*, Chain>> plans;
    const auto isLiveAfterBlock = [&](const Variable* variable) {
      return std::ranges::any_of(successors(block), [&](const Block* next) {
        return liveness_.liveIn(*next).has(variable);
      });
    };
    liveness_.scan(block, [&](Instruction& update, const Liveness::Set& live, const auto&) {
      if (update.op != Op::Primitive || update.operands.empty() ||
          demandOn(update, 0) != Parameter::Use::Update) {
        return;
      }
      Chain chain;
      for (Variable* item = update.operands[0].variable;
           item != nullptr && isRereadable(*item) && !outdated_.contains(item) &&
           live.has(&holderOf(*item)) && !isLiveAfterBlock(item);
           item = &holderOf(*item)) {
        chain.push_back(item);
      }
      while (!chain.empty() && !disturbed_.contains(chain.back())) {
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
      second->canThrow = first.canThrow;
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
  const SharedState& sharedState_;
  Liveness liveness_;
  std::unordered_set<const Variable*> outdated_;  // a second read might give something else
  std::unordered_set<const Variable*> disturbed_; // its container is used while it is live
};

} // namespace

void rereadUpdatedItems(Program& program) {
  const SharedState sharedState(program);
  for (Function* function : program.functions) {
    bool hasCandidate = false;
    forEachInstruction(*function, [&](const Instruction& instruction) {
      hasCandidate |= instruction.result != nullptr && isRereadable(*instruction.result);
    });
    if (hasCandidate) {
      Rereader(program, *function, sharedState).run();
    }
  }
}

} // namespace pavo::flow
