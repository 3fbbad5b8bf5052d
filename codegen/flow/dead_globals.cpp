// Goes through the parts from the last to the first. Each claims the functions that it can call,
// and their globals, unless a later part has.
#include "codegen/flow/dead_globals.h"

#include "codegen/flow/call_graph.h"

#include <ranges>

namespace pavo::flow {

std::vector<std::vector<const Variable*>> findDeadGlobals(const Program& program) {
  const Edges callees = callEdges(program);
  std::vector<std::vector<const Variable*>> mentioned(callees.size());
  for (const Function* function : program.functions) {
    forEachInstruction(*function, [&](Instruction& instruction) {
      forEachVariable(instruction, [&](const Variable* variable) {
        if (variable->storage == Storage::Global) {
          mentioned[function->id].push_back(variable);
        }
      });
    });
  }

  std::vector<std::vector<const Variable*>> deadAfter(program.functionCount());
  std::vector<bool> isReached(callees.size());
  std::vector<bool> isClaimed(program.variableCount());
  const auto claimFrom = [&](unsigned root) {
    std::vector<const Variable*> claimed;
    for (std::vector<unsigned> pending = {root}; !pending.empty();) {
      const unsigned node = pending.back();
      pending.pop_back();
      if (isReached[node]) {
        continue;
      }
      isReached[node] = true;
      pending.insert(pending.end(), callees[node].begin(), callees[node].end());
      for (const Variable* global : mentioned[node]) {
        if (!isClaimed[global->id]) {
          isClaimed[global->id] = true;
          claimed.push_back(global);
        }
      }
    }
    return claimed;
  };
  if (program.hasCallbacks) {
    claimFrom(unknownNode(program)); // so those never die
  }
  for (const Instruction* call : std::views::reverse(program.toplevel().entry().code)) {
    if (call->function != nullptr) {
      deadAfter[call->function->id] = claimFrom(call->function->id);
    }
  }
  return deadAfter;
}

} // namespace pavo::flow
