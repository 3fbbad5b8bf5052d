// A tuple or record that has been taken apart is garbage once its variable is dead, if that had the
// owned bit. It then goes straight back on a free list, from which the next literal of its size
// takes it while it is still in the cache. What dies in any other way is left to the collector.
//
// Only the object itself is freed, so this takes constant time, and whatever was read out of it
// stays valid. A function that walks an owned tree frees all of it, a node at a time.
#include "codegen/flow/dominators.h"
#include "codegen/flow/ownership/liveness.h"
#include "codegen/flow/ownership/ownership.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// The variable whose field it reads, if that may be the only reference to its value.
Variable* ownerReadBy(const Instruction& read) {
  Variable* whole = read.isExtraction() && read.constantKey() ? read.operands[0].variable : nullptr;
  if (whole == nullptr || whole->isMutable || whole->storage != Storage::Local ||
      whole->isBorrowed || !whole->canOwn()) {
    return nullptr;
  }
  const Instruction* source = whole->definition;
  const bool hasItsBit = source == nullptr || source->access == Access::Take ||
                         (source->access == Access::Share && !source->isExtraction());
  const bool hasFields = read.op != Op::Primitive ||
                         read.builtin->parameters[0].kinds.within({Kind::Array, Kind::Map});
  return hasItsBit && hasFields ? whole : nullptr;
}

class Freer {
public:
  Freer(Program& program, Function& function, const SharedState& sharedState)
      : program_(program), sources_(predecessors(function)), dominators_(function),
        liveness_(function, sharedState, &Variable::canOwn), reads_(dominators_) {}

  void run() {
    std::vector<std::pair<Block*, std::vector<Instruction*>>> rewritten;
    for (Block* block : dominators_.blocksInPreorder()) {
      rewritten.emplace_back(block, withFrees(*block));
    }
    for (auto& [block, code] : rewritten) {
      block->code = std::move(code);
    }
  }

private:
  std::vector<Instruction*> withFrees(const Block& block) {
    std::vector<Instruction*> code;
    const auto free = [&](const Variable& variable, std::size_t position) {
      if (const Instruction* read = reads_.find(&variable, {&block, position})) {
        code.push_back(newFree(*read));
      }
    };
    if (const Block* source = onlySourceOf(block, sources_)) {
      forEachDeathOnEdge(*source, block, [&](const Variable& dead) { free(dead, 0); });
    }
    const std::vector<std::vector<const Variable*>> deaths = findDeaths(block);
    for (std::size_t position = 0; Instruction * instruction : block.code) {
      code.push_back(instruction);
      if (const Variable* whole = ownerReadBy(*instruction)) {
        reads_.add(whole, {&block, position + 1}, instruction);
      }
      for (const Variable* dead : deaths[position++]) {
        free(*dead, position);
      }
    }
    return code;
  }

  // For each instruction but the last, the variables that it is the last to look at.
  std::vector<std::vector<const Variable*>> findDeaths(const Block& block) const {
    std::vector<std::vector<const Variable*>> deaths(block.code.size());
    std::size_t position = block.code.size();
    liveness_.scan(block, [&](const Instruction& last, const Liveness::Set& live, const auto&) {
      std::vector<const Variable*>& dead = deaths[--position];
      for (const Operand& operand : last.operands) {
        if (operand.variable != nullptr && operand.use == Use::Borrow &&
            !live.has(operand.variable) && !last.has(OpFacts::Ends) &&
            std::ranges::count(dead, operand.variable) == 0) {
          dead.push_back(operand.variable);
        }
      }
    });
    return deaths;
  }

  template <class Visit>
  void forEachDeathOnEdge(const Block& from, const Block& to, Visit visit) const {
    Liveness::Set live(liveness_);
    for (const Block* target : from.terminator().targets) {
      live.add(liveness_.liveIn(*target));
    }
    live.forEach([&](const Variable& variable) {
      if (!liveness_.liveIn(to).has(&variable) && !to.onlyThrows()) {
        visit(variable);
      }
    });
  }

  // That read has shown what kind of value it is.
  Instruction* newFree(const Instruction& read) {
    Instruction* free = program_.newInstruction(Op::Free, read.origin, nullptr, {read.operands[0]});
    free->operands[0].use = Use::Move;
    free->valueType = read.valueType;
    free->kinds = read.op == Op::Primitive ? read.builtin->parameters[0].kinds : Kind::ValueOpaque;
    return free;
  }

  Program& program_;
  std::vector<std::vector<Block*>> sources_;
  Dominators dominators_;
  Liveness liveness_;
  DominatingFacts<const Variable*, const Instruction*> reads_;
};

} // namespace

bool freeDeadAggregates(Program& program) {
  bool found = false;
  const SharedState sharedState(program);
  for (Function* function : program.functions) {
    bool hasCandidate = false;
    forEachInstruction(*function, [&](const Instruction& read) {
      hasCandidate = hasCandidate || ownerReadBy(read) != nullptr;
    });
    if (hasCandidate && !function->runsOnce) {
      Freer(program, *function, sharedState).run();
      found = true;
    }
  }
  return found;
}

} // namespace pavo::flow
