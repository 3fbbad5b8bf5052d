// In `(sift (arr-push heap x) (arr-count heap))` the old array is read after its update, which
// would make that a copy. So the update moves down to where its result is first needed, and leaves
// a rehearsal behind: that only throws, if and where the update would have.
#include "codegen/flow/ownership/interference.h"
#include "codegen/flow/ownership/ownership.h"

#include <algorithm>

namespace pavo::flow {
namespace {

bool isPostponable(const Variable& result) {
  const Instruction* update = result.definition;
  if (result.isMutable || result.storage != Storage::Local || update == nullptr ||
      !update->isUpdate()) {
    return false;
  }
  const Variable* holder = update->operands[0].variable;
  const Builtin* builtin = update->builtin;
  return holder != nullptr && holder->canOwn() &&
         (builtin == nullptr || (builtin->rehearsal != Rehearsal::Impossible &&
                                 !builtin->hasDefault(update->operands.size())));
}

class Postponer {
public:
  Postponer(Program& program, const Function& function, const SharedState& sharedState)
      : program_(program), function_(function),
        interference_(function, sharedState, isPostponable) {}

  void run() {
    findUses();
    for (Block* block : function_.blocks) {
      for (Instruction* update : block->code) {
        const Variable* result = update->result;
        if (result != nullptr && uses_.contains(result) && !isNeededByHandler(*block, *result)) {
          arrivals_[destinationOf(*block, *result)].push_back(update);
        }
      }
    }
    if (arrivals_.empty()) {
      return;
    }
    for (const Block* block : function_.blocks) {
      dropUselessMoves(*block);
    }
    for (Block* block : function_.blocks) {
      placeArrivals(*block);
    }
  }

private:
  struct Use {
    const Block* block;
    const Instruction* instruction;
  };

  void findUses() {
    for (const Block* block : function_.blocks) {
      for (const Instruction* instruction : block->code) {
        for (const Operand& operand : instruction->operands) {
          const Variable* result = operand.variable;
          if (result != nullptr && interference_.isDisturbed(*result) &&
              !interference_.isOutdated(*result)) {
            uses_[result].push_back({block, instruction});
          }
        }
      }
    }
  }

  bool isNeededByHandler(const Block& block, const Variable& result) const {
    return block.handler != nullptr && interference_.liveness.liveIn(*block.handler).has(&result);
  }

  // A late instruction that comes before every use, and runs no more often than the update did.
  const Instruction* destinationOf(const Block& home, const Variable& result) const {
    const std::vector<Use>& uses = uses_.at(&result);
    const Use& first = uses.front();
    const bool isInOneBlock =
        uses.back().block == first.block && !interference_.isLiveAfter(*first.block, result);
    return first.block == &home || isInOneBlock ? first.instruction : &home.terminator();
  }

  // A move helps only if the old collection is dead by the destination.
  void dropUselessMoves(const Block& block) {
    interference_.liveness.scan(block, [&](const Instruction& next, const Liveness::Set& ifDone,
                                           const Liveness::Set& ifThrown) {
      if (const auto found = arrivals_.find(&next); found != arrivals_.end()) {
        std::erase_if(found->second, [&](const Instruction* update) {
          const Variable* old = update->operands[0].variable;
          return ifDone.has(old) || ifThrown.has(old) || next.mentions(*old) != 0;
        });
      }
    });
  }

  void placeArrivals(Block& block) {
    std::vector<Instruction*> code;
    for (Instruction* next : block.code) {
      if (const auto found = arrivals_.find(next); found != arrivals_.end()) {
        for (Instruction* update : found->second) {
          code.push_back(leaveRehearsal(*update));
        }
      }
      code.push_back(next);
    }
    block.code = std::move(code);
  }

  // Turns `update` into its rehearsal, and gives a new instruction that does its work.
  Instruction* leaveRehearsal(Instruction& update) {
    Instruction* moved = program_.newInstructionLike(update, update.result);
    moved->canThrow = false;
    if (update.op == Op::Primitive) {
      update.op = Op::Rehearse;
    } else { // it cannot throw
      update.becomeCopyOf(Value::nil());
    }
    update.result = program_.newVariable(*update.result->owner);
    update.result->type = program_.types.of(Kind::Nil);
    update.result->definition = &update;
    return moved;
  }

  Program& program_;
  const Function& function_;
  Interference interference_;
  std::unordered_map<const Variable*, std::vector<Use>> uses_;
  // By the instruction that they go in front of.
  std::unordered_map<const Instruction*, std::vector<Instruction*>> arrivals_;
};

} // namespace

void postponeUpdates(Program& program) {
  const SharedState sharedState(program);
  for (const Function* function : program.functions) {
    if (hasCandidate(*function, isPostponable)) {
      Postponer(program, *function, sharedState).run();
    }
  }
}

} // namespace pavo::flow
