// Jump threading. Where ways meet only for a branch to tell them apart again, each way whose
// arguments decide that branch gets its own copy of the code up to there, and goes straight on.
// So an iterator's item never meets its end marker, and a result never meets the nil for "none".
//
// The copied code is short, cannot throw, and never includes the head of a loop.
#include "codegen/flow/passes/captures.h"
#include "codegen/flow/passes/carriers.h"
#include "codegen/flow/passes/fold.h"
#include "codegen/flow/passes/passes.h"
#include "codegen/flow/types/inference.h"

#include <algorithm>

namespace pavo::flow {
namespace {

// The instructions that one way may copy.
constexpr std::size_t kLongestCopy = 20;

// Each further round sees through one more meeting of ways.
constexpr int kMostThreadings = 3;

// From the end of `start`, control is sure to pass `blocks` and then reach `target`.
struct Way {
  Block* start;
  std::vector<Block*> blocks;
  Block* target = nullptr;
};

class Threader {
public:
  Threader(Program& program, Function& function, const std::vector<bool>& isCaptured)
      : program_(program), function_(function), isCaptured_(isCaptured),
        sources_(predecessors(function)) {}

  bool run() {
    std::vector<Way> ways;
    std::vector<Block*> copied;
    for (Block* block : function_.blocks) {
      const Instruction& last = block->terminator();
      const bool isHot = !function_.isToplevel || block->repeats;
      if (isHot && last.op == Op::Jump && !last.operands.empty()) {
        if (Way way = follow(*block); way.target != nullptr) {
          copied.insert(copied.end(), way.blocks.begin(), way.blocks.end());
          ways.push_back(std::move(way));
        }
      }
    }
    if (ways.empty()) {
      return false;
    }
    addCarriers(program_, function_, copied);
    // One way may start in a block that another copies, so all are copied before any is changed.
    std::vector<Block*> copies;
    for (const Way& way : ways) {
      copies.push_back(copyOf(way));
    }
    for (std::size_t index = 0; index < ways.size(); ++index) {
      Instruction& jump = ways[index].start->terminator();
      jump = *program_.newJump(jump.origin, copies[index]);
    }
    orderBlocks(function_);
    return true;
  }

private:
  bool canBeCopied(const Block& block) const {
    const auto fits = [&](const Instruction* instruction) {
      return !instruction->canThrow && !instruction->has(OpFacts::Unique);
    };
    return !block.terminator().targets.empty() && std::ranges::all_of(block.code, fits) &&
           canDefineAgain(block, isCaptured_) && !isLoopHead(block, sources_);
  }

  static void bindParameters(const Instruction& jump, const Block& target, Renaming& renaming) {
    for (std::size_t index = 0; index < target.parameters.size(); ++index) {
      renaming[target.parameters[index]] = jump.operands[index];
    }
  }

  // Works out what each instruction gives on this way alone, as far as the last decided branch.
  Way follow(Block& start) const {
    Way way{&start, {}};
    std::vector<Block*> passed;
    Renaming renaming;
    std::deque<Variable> results;
    Instruction last = start.terminator();
    std::size_t length = 0;
    for (Block* block = last.targets[0]; block != nullptr;) {
      length += block->code.size();
      if (length > kLongestCopy || !canBeCopied(*block)) {
        break;
      }
      passed.push_back(block);
      bindParameters(last, *block, renaming);
      for (const Instruction* original : block->code) {
        last = renamed(program_, *original, renaming);
        if (variableDefinedBy(last) != nullptr) {
          results.emplace_back().type = typeOfResult(program_, last);
          renaming[last.result] = fold(last).value_or(&results.back());
        }
      }
      block = last.op == Op::Jump ? last.targets[0] : certainTarget(program_, last);
      if (last.op != Op::Jump && block != nullptr) {
        way.blocks = passed;
        way.target = block;
      }
    }
    return way;
  }

  Block* copyOf(const Way& way) {
    Block* copy = program_.newBlock(function_);
    Renaming renaming;
    Instruction last = way.start->terminator();
    for (const Block* block : way.blocks) {
      bindParameters(last, *block, renaming);
      for (const Instruction* original : block->code) {
        last = renamed(program_, *original, renaming);
        if (last.has(OpFacts::Ends)) {
          break;
        }
        Variable* result = last.result;
        if (variableDefinedBy(last) != nullptr) {
          result = program_.newVariableLike(*result, function_);
          result->type = typeOfResult(program_, last);
          renaming[last.result] = result;
        }
        copy->code.push_back(program_.newInstructionLike(last, result));
      }
    }
    copy->code.push_back(program_.newJump(last.origin, way.target));
    return copy;
  }

  Program& program_;
  Function& function_;
  const std::vector<bool>& isCaptured_;
  std::vector<std::vector<Block*>> sources_;
};

bool threadOnce(Program& program) {
  const std::vector<bool> isCaptured = findCapturedVariables(program);
  bool changed = false;
  for (Function* function : program.functions) {
    changed |= Threader(program, *function, isCaptured).run();
  }
  return changed;
}

} // namespace

bool threadJumps(Program& program) {
  int rounds = 0;
  for (; rounds < kMostThreadings && threadOnce(program); ++rounds) {
    removeCarriers(program);
  }
  return rounds > 0;
}

} // namespace pavo::flow
