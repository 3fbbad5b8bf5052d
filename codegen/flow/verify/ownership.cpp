// Each move, take and peek is a promise about what happens afterwards. This follows each promise
// forwards, and finds the instruction that breaks it.
#include "codegen/flow/ownership/slot_key.h"
#include "codegen/flow/verify/checks.h"
#include "codegen/flow/verify/trail.h"

#include <algorithm>
#include <set>

namespace pavo::flow {
namespace {

constexpr Exits kNowhere{false, false};
constexpr Exits kIfDone{true, false};
constexpr Exits kIfThrown{false, true};

bool isPeek(const Instruction* read) {
  return read != nullptr && read->access == Access::Peek && read->result->canOwn();
}

bool takesFrom(const Instruction& instruction, const Variable& container) {
  return instruction.isExtraction() && instruction.access == Access::Take &&
         instruction.operands[0].variable == &container;
}

// A builtin that throws has left the collection that it updates as it was.
Exits exitsWithout(const Instruction& instruction, std::size_t operand) {
  const bool survives =
      instruction.op == Op::Primitive && instruction.demandOn(operand) == Demand::Update;
  return {true, !survives};
}

class OwnershipCheck {
public:
  OwnershipCheck(const Function& function, const SharedState& sharedState, Verdict& verdict)
      : function_(function), sharedState_(sharedState), verdict_(verdict),
        trails_(function, sharedState) {}

  void run() {
    verdict_.function = &function_;
    for (const Block* block : function_.blocks) {
      for (Point point{block, 0}; point.position < block->code.size(); ++point.position) {
        const Instruction& instruction = instructionAt(point);
        checkOperands(point);
        if (isPeek(&instruction)) {
          checkPeek(point);
        } else if (instruction.access == Access::Take) {
          instruction.isExtraction() ? checkTake(point) : checkTakeFromCell(point);
        }
      }
    }
  }

private:
  void checkOperands(Point point) {
    const Instruction& instruction = instructionAt(point);
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
      const Variable* variable = instruction.operands[index].variable;
      const Use use = instruction.operands[index].use;
      if (variable == nullptr || !variable->canOwn()) {
        continue;
      }
      if (use == Use::Borrow && (instruction.demandOn(index) != Demand::Borrow ||
                                 sharedState_.mayAssign(instruction, *variable))) {
        verdict_.reject(instruction, "{} cannot be borrowed", nameOf(*variable));
      } else if (instruction.demandOn(index) != Demand::Borrow && variable->isBorrowed) {
        verdict_.reject(instruction, "{} is borrowed, so it cannot be kept", nameOf(*variable));
      } else if (use == Use::Move) {
        checkMove(point, index);
      }
    }
  }

  void checkMove(Point point, std::size_t index) {
    const Instruction& move = instructionAt(point);
    const Variable& variable = *move.operands[index].variable;
    const bool isPublished = move.op == Op::Capture ||
                             (move.has(OpFacts::Forwards) &&
                              move.result->storage == Storage::Global && !move.result->isMutable);
    if (isPublished || move.mentions(variable) > 1 || trails_.mayBeLent(variable)) {
      verdict_.reject(move, "{} cannot be moved", nameOf(variable));
    }
    forbidReads(variable, point, exitsWithout(move, index), "its move");
  }

  void forbidReads(const Variable& variable, Point start, Exits exits, std::string_view cause) {
    const auto reject = [&](const Instruction& reader) {
      verdict_.reject(reader, "{} may be read after {} by `{}`", nameOf(variable), cause,
                      describe(instructionAt(start)));
    };
    const auto step = [&](Point point) {
      if (instructionAt(point).mentions(variable) != 0) {
        reject(instructionAt(point));
      }
      return Exits();
    };
    trails_.follow(variable, start, exits, step, reject);
  }

  void checkPeek(Point start) {
    const Instruction& peek = instructionAt(start);
    const Variable& item = *peek.result;
    const auto step = [&](Point point) {
      const Instruction& instruction = instructionAt(point);
      bool isLook = true;
      for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
        const Operand& operand = instruction.operands[index];
        isLook &= operand.variable != &item || instruction.demandOn(index) == Demand::Borrow;
      }
      const bool isDisturbed = disturbs(instruction, peek);
      if (!isLook || takesFrom(instruction, item) ||
          (isDisturbed && instruction.mentions(item) != 0)) {
        verdict_.reject(instruction, "{} is only peeked at", nameOf(item));
      } else if (isDisturbed) {
        forbidReads(item, point, {}, "an update of its container");
      }
      return isDisturbed ? kNowhere : Exits();
    };
    // The item is defined at `start`, which must not count as its getting another value.
    const Point next{start.block, start.position + 1};
    trails_.follow(item, next, step(next), step, [](const Instruction&) {});
  }

  // Whether the instruction may change in place what `peek` has given.
  bool disturbs(const Instruction& instruction, const Instruction& peek) const {
    for (const Instruction* read = &peek; isPeek(read);) {
      if (!read->isExtraction()) { // of a cell, which anyone may hold
        return instruction.isCall() ||
               (instruction.access == Access::Take && !instruction.isExtraction());
      }
      const Variable* container = read->operands[0].variable;
      if (container == nullptr) {
        break;
      }
      const auto moves = [&](const Operand& operand) {
        return operand.variable == container && operand.use == Use::Move;
      };
      if ((instruction.op != Op::Free && std::ranges::any_of(instruction.operands, moves)) ||
          sharedState_.mayAssign(instruction, *container) ||
          (takesFrom(instruction, *container) && !readDifferentFields(instruction, *read))) {
        return true;
      }
      read = container->definition;
    }
    return false;
  }

  void checkTake(Point start) {
    const Instruction& take = instructionAt(start);
    const Variable* container = take.operands[0].variable;
    if (container == nullptr || container->isBorrowed || take.key() == nullptr) {
      return verdict_.reject(take, "nothing can be taken from this");
    }
    followed_.clear();
    followSlot(*container, start, SlotKey(*take.key()), take, true);
  }

  // `isKeyIntact` is whether the key's variables still have the values that named the slot.
  void followSlot(const Variable& container, Point start, const SlotKey& key,
                  const Instruction& take, bool isKeyIntact) {
    const auto reject = [&](const Instruction& reader) {
      verdict_.reject(reader, "this may read the slot that `{}` has taken", describe(take));
    };
    if (!followed_.emplace(&instructionAt(start), isKeyIntact).second) {
      return;
    }
    if (trails_.mayBeLent(container)) {
      return verdict_.reject(take, "a caller may be looking at {}", nameOf(container));
    }
    const auto changesKey = [&](const Variable* variable) { return key.dependsOn(variable); };
    const auto step = [&](Point point) {
      const Instruction& instruction = instructionAt(point);
      if (instruction.mentions(container) != 0 && !key.isIgnoredBy(instruction, container)) {
        if (key.isHandedOnBy(instruction, container)) {
          followSlot(*instruction.result, point, key, take, true);
        } else if (!isKeyIntact || !key.isReplacedBy(instruction, container)) {
          reject(instruction);
        }
        return kIfThrown;
      }
      const bool losesKey = changesKey(instruction.result) ||
                            (instruction.op == Op::Jump &&
                             std::ranges::any_of(instruction.targets[0]->parameters, changesKey));
      if (isKeyIntact && losesKey && instruction.result != &container) {
        followSlot(container, point, key, take, false);
        return kIfThrown;
      }
      return Exits();
    };
    // An heir is defined at `start`, which must not count as its getting another value.
    const bool isHeir = instructionAt(start).result == &container;
    if (isHeir) {
      const Point next{start.block, start.position + 1};
      trails_.follow(container, next, step(next), step, reject);
    } else {
      trails_.follow(container, start, kIfDone, step, reject);
    }
  }

  // The cell goes on holding the value, so it must get the updated one before anyone can look.
  void checkTakeFromCell(Point point) {
    const std::span next = std::span(point.block->code).subspan(point.position);
    const bool isUpdated =
        next.size() > 3 && next[1]->isUpdate() && next[1]->operands[0].variable == next[0]->result;
    const auto isFree = [](const Instruction* instruction) { return instruction->op == Op::Free; };
    const Instruction* store =
        isUpdated ? *std::ranges::find_if_not(next.subspan(2), isFree) : nullptr;
    const bool isPutBack = isUpdated && store->is(BuiltinId::CellSet) &&
                           store->operands[0].sameAs(next[0]->operands[0]);
    if (!isPutBack) {
      verdict_.reject(*next[0], "it is not put back at once");
    }
  }

  const Function& function_;
  const SharedState& sharedState_;
  Verdict& verdict_;
  Trails trails_;
  std::set<std::pair<const Instruction*, bool>> followed_;
};

} // namespace

void checkOwnership(const Program& program, Invariants holding, Verdict& verdict) {
  if ((holding & Uses) == 0) {
    return;
  }
  const SharedState sharedState(program);
  for (const Function* function : program.functions) {
    OwnershipCheck(*function, sharedState, verdict).run();
  }
}

} // namespace pavo::flow
