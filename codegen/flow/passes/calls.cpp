// Two facts about the call graph that make most calls plain ones.
//
// Only a tail call on a cycle of tail calls can make the stack grow without bound, so only the
// functions on such a cycle need the shared prototype that `musttail` asks for.
//
// A throw in a function that never runs under a `try` ends the program. It can do so on the spot,
// and then the function returns a bare value, which its callers need not test.
#include "codegen/flow/call_graph.h"
#include "codegen/flow/passes/passes.h"

namespace pavo::flow {
namespace {

std::vector<bool> findThrowers(const Program& program) {
  std::vector<bool> throws(unknownNode(program) + 1);
  throws[unknownNode(program)] = true;
  for (const Function* function : program.functions) {
    for (const Block* block : function->blocks) {
      for (const Instruction* instruction : block->code) {
        if (instruction->canThrow && !instruction->isCall() && block->handler == nullptr) {
          throws[function->id] = true;
        }
      }
    }
  }
  const auto isUnguarded = [](const Block& block, const Instruction&) {
    return block.handler == nullptr;
  };
  markReachable(reversed(callEdges(program, isUnguarded)), throws);
  return throws;
}

std::vector<bool> findGuarded(const Program& program) {
  std::vector<bool> isGuarded(unknownNode(program) + 1);
  isGuarded[unknownNode(program)] = program.hasCatchingBuiltin;
  for (const Function* function : program.functions) {
    for (const Block* block : function->blocks) {
      for (const Instruction* instruction : block->code) {
        if (instruction->isCall() && block->handler != nullptr) {
          isGuarded[calleeNode(program, *instruction)] = true;
        }
      }
    }
  }
  markReachable(callEdges(program), isGuarded);
  return isGuarded;
}

} // namespace

bool pruneThrows(Program& program) {
  const std::vector<bool> throws = findThrowers(program);
  bool sparesHandler = false;
  for (const Function* function : program.functions) {
    for (const Block* block : function->blocks) {
      for (Instruction* call : block->code) {
        if (call->isCall() && call->canThrow && !throws[calleeNode(program, *call)]) {
          call->canThrow = false;
          sparesHandler |= block->handler != nullptr;
        }
      }
    }
  }
  if (sparesHandler) {
    removeDeadCode(program);
  }
  return sparesHandler;
}

void analyseCalls(Program& program) {
  const std::vector<unsigned> cycles = findTailCycles(program);
  program.unknownTailCycle = cycles[unknownNode(program)];
  const std::vector<bool> throws = findThrowers(program);
  const std::vector<bool> isGuarded = findGuarded(program);
  for (Function* function : program.functions) {
    function->tailCycle = cycles[function->id];
    function->runsUnderTry = isGuarded[function->id];
    const bool relaysUnknown =
        function->tailCycle != 0 && function->tailCycle == program.unknownTailCycle;
    function->returnsThrows = relaysUnknown || (function->runsUnderTry && throws[function->id]);
  }
}

void placeBoxes(Program& program) {
  for (const Function* function : program.functions) {
    for (Variable* box : function->boxes) {
      if (box->owner->tailCycle != 0) {
        box->storage = Storage::HeapBox;
      }
    }
  }
}

} // namespace pavo::flow
