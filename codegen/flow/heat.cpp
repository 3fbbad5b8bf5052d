#include "codegen/flow/heat.h"

#include "codegen/flow/call_graph.h"

#include <algorithm>
#include <ranges>

namespace pavo::flow {
namespace {

// Optimising an instruction takes LLVM as long as thousands of runs of its slowest form.
constexpr unsigned kOften = 1000;

} // namespace

Heat::Heat(const Program& program, bool isAllHot)
    : runs_(program.functionCount(), isAllHot ? kOften : 0) {
  if (isAllHot) {
    return;
  }
  const std::vector<unsigned> cycles = findCycles(callEdges(program));
  std::vector<std::vector<Caller>> callers(program.functionCount());
  for (const Function* function : program.functions) {
    findFinalBlocks(*function);
    runs_[function->id] = function->escapes || cycles[function->id] != 0 ? kOften : 0;
    for (const Block* block : function->blocks) {
      for (const Instruction* instruction : block->code) {
        if (instruction->isCall() && instruction->function != nullptr) {
          callers[instruction->function->id].push_back({function, block});
        }
      }
    }
  }
  for (const Function* function : program.functions) {
    countRuns(*function, callers);
  }
}

void Heat::findFinalBlocks(const Function& function) {
  if (function.runsUnderTry) {
    return;
  }
  const auto isFinal = [&](const Block* block) { return finalBlocks_.contains(block); };
  for (const Block* block : std::views::reverse(function.blocks)) {
    const Instruction& last = block->terminator();
    // A call that never returns may be a loop.
    const bool goesOn = last.op == Op::Return || last.op == Op::TailCall ||
                        last.op == Op::Unreachable || block->handler != nullptr;
    if (!goesOn && std::ranges::all_of(last.targets, isFinal)) {
      finalBlocks_.insert(block);
    }
  }
}

unsigned Heat::countRuns(const Function& function,
                         const std::vector<std::vector<Caller>>& callers) {
  if (runs_[function.id] == 0) {
    unsigned runs = 0;
    for (const auto& [caller, block] : callers[function.id]) {
      runs += finalBlocks_.contains(block) ? 1
              : block->repeats             ? kOften
                                           : countRuns(*caller, callers);
      runs = std::min(runs, kOften);
    }
    runs_[function.id] = std::max(runs, 1U);
  }
  return runs_[function.id];
}

bool Heat::isCold(const Function& function, const Block& block) const {
  return finalBlocks_.contains(&block) || (!block.repeats && runs_[function.id] < kOften);
}

bool Heat::isCold(const Function& function) const {
  return std::ranges::all_of(function.blocks,
                             [&](const Block* block) { return isCold(function, *block); });
}

} // namespace pavo::flow
