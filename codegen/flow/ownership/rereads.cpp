// An item can be taken only where its slot is dead on every path. That may be well after the read:
// in `(arr-update (arr-get grid y) x (f grid))` it is after `f`, and for a record that is looked at
// and then updated in one branch it is in that branch. So the item is read again at the first such
// place on the way to its update, and so are the items that were read out of it. The first read is
// left with nothing to do but look, and throw if it must.
//
// Values are immutable, so the second read gives the same, unless an operand has been assigned.
#include "codegen/flow/ownership/interference.h"
#include "codegen/flow/ownership/ownership.h"
#include "codegen/flow/ownership/slot_search.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// How many places are tried on the way to one update. Keeps the pass linear.
constexpr int kMostPlaces = 24;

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

// A field is cheap to read, so any that is kept is worth its owned bit.
bool isWanted(const Variable& variable) {
  return isRereadable(variable) && !variable.isBorrowed && !holderOf(variable).isBorrowed &&
         (variable.isUpdated || variable.isConsumed || variable.definition->constantKey());
}

Instruction& instructionBefore(Point point) {
  return *point.block->code[point.position - 1];
}

class Rereader {
public:
  Rereader(Program& program, Function& function, const SharedState& sharedState)
      : program_(program), function_(function), sharedState_(sharedState),
        interference_(function, sharedState, isRereadable), dominators_(function),
        sources_(predecessors(function)) {}

  bool run() {
    std::vector<Point> reads; // each is just after its read
    for (const Block* block : function_.blocks) {
      for (Point point{block, 0}; const Instruction* instruction : block->code) {
        for (const Operand& operand : instruction->operands) {
          if (operand.variable != nullptr && isRereadable(*operand.variable)) {
            uses_[operand.variable].push_back(point);
          }
        }
        ++point.position;
        if (instruction->result != nullptr && isWanted(*instruction->result)) {
          reads.push_back(point);
        }
      }
    }
    std::ranges::for_each(reads, [&](Point read) { plan(read); });
    if (plans_.empty()) {
      return false;
    }
    for (const Rereading& rereading : plans_) {
      reread(*rereading.item, &holderOf(*rereading.item), rereading.place);
    }
    placeNewReads();
    return true;
  }

private:
  struct Rereading {
    Variable* item;
    Point place;
  };

  const Liveness& liveness() const { return interference_.liveness; }

  bool isLiveAt(Point point, const Variable& variable) const {
    for (const Instruction* instruction : std::span(point.block->code).subspan(point.position)) {
      if (instruction->mentions(variable) != 0 || overwrites(*instruction, variable)) {
        return instruction->mentions(variable) != 0;
      }
    }
    return interference_.isLiveAfter(*point.block, variable);
  }

  // Whether another way of the branch before still needs it, so that nothing has been moved yet.
  bool diesOnEntering(Point point, const Variable& variable) const {
    const Block* source = onlySourceOf(*point.block, sources_);
    const auto needsIt = [&](const Block* way) { return liveness().liveIn(*way).has(&variable); };
    return point.position == 0 && source != nullptr &&
           std::ranges::any_of(source->terminator().targets, needsIt);
  }

  // Whether it, or a container around it, is read again in this round.
  bool isPlanned(const Variable& item) const {
    return planned_.contains(&item) || (isRereadable(item) && isPlanned(holderOf(item)));
  }

  void plan(Point afterRead) {
    const Instruction& read = instructionBefore(afterRead);
    Variable& item = *read.result;
    if (isPlanned(item) || interference_.isOutdated(item) ||
        canTake(read, afterRead, liveness(), sharedState_)) {
      return;
    }
    const std::size_t firstPlan = plans_.size();
    for (const Point use : uses_[&item]) {
      const auto serves = [&](const Rereading& each) {
        return dominators_.dominates(each.place, use);
      };
      if (!wantsToOwn(*use.block->code[use.position], item) ||
          std::ranges::any_of(std::span(plans_).subspan(firstPlan), serves)) {
        continue;
      }
      if (const std::optional<Point> place = findPlace(read, afterRead, use)) {
        plans_.push_back({&item, *place});
        planned_.insert(&item);
      }
    }
  }

  // Whether the instruction does better if the item has its owned bit.
  static bool wantsToOwn(const Instruction& user, const Variable& item) {
    if (item.isConsumed && user.isExtraction() && user.operands[0].variable == &item) {
      return user.result->canOwn() && !user.result->isBorrowed;
    }
    return std::ranges::any_of(user.operands, [&](const Operand& operand) {
      return operand.variable == &item && operand.use == Use::Move;
    });
  }

  // A slot can die only on entering a block, or once something has looked at its container.
  std::optional<Point> findPlace(const Instruction& read, Point afterRead, Point use) const {
    const Variable& holder = holderOf(*read.result);
    std::vector<const Block*> blocks = {use.block};
    while (blocks.back() != afterRead.block) {
      blocks.push_back(dominators_.parentOf(*blocks.back()));
    }
    int budget = kMostPlaces;
    for (const Block* block : std::views::reverse(blocks)) {
      const bool isFirst = block == afterRead.block;
      const std::size_t start = isFirst ? afterRead.position + 1 : firstFreePosition(*block);
      for (Point place{block, start};
           place.position < block->code.size() && dominators_.dominates(place, use);
           ++place.position) {
        const bool mayHaveDied = (!isFirst && place.position == start) ||
                                 instructionBefore(place).mentions(holder) != 0 ||
                                 sharedState_.mayReadOrAssign(instructionBefore(place), holder);
        if (!mayHaveDied) {
          continue;
        }
        if (--budget < 0 || !(isLiveAt(place, holder) || diesOnEntering(place, holder))) {
          return std::nullopt;
        }
        if (canTake(read, place, liveness(), sharedState_)) {
          return pastLooks(place, use);
        }
      }
    }
    return std::nullopt;
  }

  // A take would end the peeks at other items of the container, so it lets those finish.
  static Point pastLooks(Point place, Point use) {
    const auto onlyLooks = [](const Instruction& instruction) {
      return !instruction.has(OpFacts::Ends) && instruction.op != Op::Assign &&
             std::ranges::count(instruction.operands, Use::Borrow, &Operand::use) ==
                 std::ssize(instruction.operands);
    };
    while ((place.block != use.block || place.position < use.position) &&
           onlyLooks(*place.block->code[place.position])) {
      ++place.position;
    }
    return place;
  }

  static std::size_t firstFreePosition(const Block& block) {
    const auto startsHandler = [](const Instruction* instruction) {
      return instruction->op == Op::Catch || instruction->op == Op::CaughtSite;
    };
    return std::ranges::find_if_not(block.code, startsHandler) - block.code.begin();
  }

  void reread(Variable& item, Variable* holder, Point place) {
    Variable* again = program_.newVariableLike(item, function_);
    again->repeats = place.block->repeats;
    again->isConsumed = item.isConsumed;
    Instruction* second = program_.newInstructionLike(*item.definition, again);
    second->scope = place.block->code[place.position]->scope;
    second->canThrow = false; // the first read has succeeded, on the same operands
    second->operands[0].variable = holder;
    newReads_[place.block->code[place.position]].push_back(second);
    for (const Point use : uses_[&item]) {
      Instruction& user = *use.block->code[use.position];
      if (dominators_.dominates(place, use)) {
        for (Operand& operand : user.operands) {
          operand.variable = operand.variable == &item ? again : operand.variable;
        }
      } else if (isReadOutOf(user, item) &&
                 dominators_.dominates({use.block, use.position + 1}, place)) {
        reread(*user.result, again, place);
      }
    }
  }

  // With a key that still has its value wherever the result is read again.
  static bool isReadOutOf(const Instruction& user, const Variable& item) {
    const auto isSteady = [&](const Operand& operand) {
      return operand.variable == nullptr || !operand.variable->isMutable;
    };
    return user.isExtraction() && isRereadable(*user.result) && &holderOf(*user.result) == &item &&
           user.mentions(item) == 1 && std::ranges::all_of(user.operands, isSteady);
  }

  // Also drops the reads, old or new, that nothing uses any more.
  void placeNewReads() {
    std::unordered_set<const Variable*> used;
    for (Block* block : std::views::reverse(function_.blocks)) {
      std::vector<Instruction*> code;
      const auto keep = [&](Instruction* instruction) {
        const Variable* result = instruction->result;
        if (!instruction->isPure() || !isRereadable(*result) || used.contains(result)) {
          code.push_back(instruction);
          std::ranges::for_each(instruction->operands,
                                [&](const Operand& operand) { used.insert(operand.variable); });
        }
      };
      for (Instruction* instruction : std::views::reverse(block->code)) {
        keep(instruction);
        if (const auto found = newReads_.find(instruction); found != newReads_.end()) {
          std::ranges::for_each(std::views::reverse(found->second), keep);
        }
      }
      block->code.assign(code.rbegin(), code.rend());
    }
  }

  Program& program_;
  Function& function_;
  const SharedState& sharedState_;
  Interference interference_;
  Dominators dominators_;
  std::vector<std::vector<Block*>> sources_;
  std::unordered_map<const Variable*, std::vector<Point>> uses_;
  std::vector<Rereading> plans_;
  std::unordered_set<const Variable*> planned_;
  // By the instruction that they go in front of.
  std::unordered_map<const Instruction*, std::vector<Instruction*>> newReads_;
};

} // namespace

bool rereadUpdatedItems(Program& program) {
  const SharedState sharedState(program);
  bool changed = false;
  for (Function* function : program.functions) {
    if (hasCandidate(*function, isWanted)) {
      changed |= Rereader(program, *function, sharedState).run();
    }
  }
  return changed;
}

} // namespace pavo::flow
