#include "codegen/flow/passes/captures.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace pavo::flow {
namespace {

// Whether there is only ever one of it, so that it needs no capturing.
bool canBeGlobal(const Program& program, const Variable& variable) {
  return variable.owner == &program.toplevel() && !variable.repeats;
}

// By the variable that each is a copy of.
using Globals = std::unordered_map<const Variable*, Variable*>;

// Stores each global just after its variable is defined.
void storeGlobals(Program& program, Block& block, const Globals& globals) {
  std::vector<Variable*> defined = block.parameters;
  for (Instruction* instruction : std::exchange(block.code, {})) {
    // A handler's first instructions stay together, and so do functions that are made together.
    const bool staysAttached = instruction->op == Op::CaughtSite ||
                               (instruction->op == Op::MakeFunction && !block.code.empty() &&
                                block.code.back()->op == Op::MakeFunction);
    for (Variable* variable :
         staysAttached ? std::vector<Variable*>() : std::exchange(defined, {})) {
      const auto found = globals.find(variable);
      if (found != globals.end()) {
        block.code.push_back(
            program.newInstruction(Op::Copy, variable->origin, found->second, {variable}));
      }
    }
    block.code.push_back(instruction);
    defined.push_back(instruction->result);
  }
}

} // namespace

std::vector<std::vector<Variable*>> findCaptures(const Program& program) {
  std::vector<std::vector<Function*>> mentioners(program.functionCount());
  std::vector<std::pair<Function*, Variable*>> pending;
  for (Function* function : program.functions) {
    forEachInstruction(*function, [&](Instruction& instruction) {
      if (instruction.function != nullptr) {
        mentioners[instruction.function->id].push_back(function);
      }
      forEachVariable(instruction, [&](Variable* variable) {
        if (variable->owner != function && !canBeGlobal(program, *variable)) {
          pending.emplace_back(function, variable);
        }
      });
    });
  }
  std::vector<std::vector<Variable*>> captures(program.functionCount());
  std::unordered_set<std::uint64_t> seen;
  while (!pending.empty()) {
    const auto [function, variable] = pending.back();
    pending.pop_back();
    const std::uint64_t pair = std::uint64_t{function->id} << 32 | variable->id;
    if (variable->owner == function || !seen.insert(pair).second) {
      continue;
    }
    captures[function->id].push_back(variable);
    for (Function* mentioner : mentioners[function->id]) {
      pending.emplace_back(mentioner, variable);
    }
  }
  for (std::vector<Variable*>& variables : captures) {
    std::ranges::sort(variables, {}, &Variable::id);
  }
  return captures;
}

std::vector<bool> findCapturedVariables(const Program& program) {
  std::vector<bool> isCaptured(program.variableCount());
  for (const Function* function : program.functions) {
    forEachInstruction(*function, [&](Instruction& instruction) {
      forEachVariable(instruction, [&](const Variable* variable) {
        isCaptured[variable->id] = isCaptured[variable->id] || variable->owner != function;
      });
    });
  }
  return isCaptured;
}

std::vector<Function*> withAllMentioned(const Program& program, std::span<Function* const> roots) {
  std::vector<Function*> found;
  std::vector<bool> isFound(program.functionCount());
  const auto add = [&](Function* function) {
    if (function != nullptr && !isFound[function->id]) {
      isFound[function->id] = true;
      found.push_back(function);
    }
  };
  std::ranges::for_each(roots, add);
  for (std::size_t scanned = 0; scanned < found.size(); ++scanned) {
    forEachInstruction(*found[scanned], [&](const Instruction& each) { add(each.function); });
  }
  return found;
}

// A mutable variable becomes a global itself. An immutable one stays local to the toplevel, which
// stores a copy for everyone else.
void useGlobals(Program& program, std::span<Function* const> functions) {
  Globals globals;
  const auto makeGlobal = [&](Variable*& variable) {
    if (variable->storage != Storage::Local || !canBeGlobal(program, *variable)) {
      return;
    }
    if (!variable->isMutable) {
      Variable*& global = globals[variable];
      global = global != nullptr ? global : program.newVariableLike(*variable, program.toplevel());
      variable = global;
    }
    variable->storage = Storage::Global;
  };
  for (const Function* function : functions) {
    forEachInstruction(*function, [&](Instruction& each) { forEachVariable(each, makeGlobal); });
  }
  for (Block* block : program.toplevel().blocks) {
    storeGlobals(program, *block, globals);
  }
}

} // namespace pavo::flow
