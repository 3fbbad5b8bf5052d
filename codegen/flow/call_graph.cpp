#include "codegen/flow/call_graph.h"

namespace pavo::flow {

Edges callEdges(const Program& program, const CallFilter& counts) {
  Edges edges(unknownNode(program) + 1);
  for (const Function* function : program.functions) {
    if (function->escapes) {
      edges[unknownNode(program)].push_back(function->id);
    }
    for (const Block* block : function->blocks) {
      for (const Instruction* instruction : block->code) {
        if (instruction->isCall() && (!counts || counts(*block, *instruction))) {
          edges[function->id].push_back(calleeNode(program, *instruction));
        }
      }
    }
  }
  return edges;
}

std::vector<unsigned> findTailCycles(const Program& program) {
  return findCycles(callEdges(
      program, [](const Block&, const Instruction& call) { return call.op == Op::TailCall; }));
}

Edges reversed(const Edges& edges) {
  Edges result(edges.size());
  for (unsigned from = 0; from < edges.size(); ++from) {
    for (const unsigned to : edges[from]) {
      result[to].push_back(from);
    }
  }
  return result;
}

SharedState::SharedState(const Program& program)
    : program_(program), callers_(reversed(callEdges(program))) {
  for (const Function* function : program.functions) {
    forEachInstruction(*function, [&](Instruction& instruction) {
      forEachVariable(instruction, [&](const Variable* variable) {
        if (variable->isSharedState()) {
          mentioners_[variable].direct.push_back(function->id);
        }
      });
      if (instruction.op == Op::Assign && instruction.result->isSharedState()) {
        assigners_[instruction.result].direct.push_back(function->id);
      }
    });
  }
}

bool SharedState::mayAssign(const Instruction& instruction, const Variable& variable) const {
  return reaches(instruction, variable, assigners_);
}

bool SharedState::mayReadOrAssign(const Instruction& instruction, const Variable& variable) const {
  return reaches(instruction, variable, mentioners_);
}

bool SharedState::reaches(const Instruction& instruction, const Variable& variable,
                          UsersByVariable& users) const {
  if (!instruction.isCall() || !variable.isSharedState()) {
    return false;
  }
  Users& known = users[&variable];
  if (known.withCallers.empty()) {
    known.withCallers.resize(callers_.size());
    for (const unsigned function : known.direct) {
      known.withCallers[function] = true;
    }
    markReachable(callers_, known.withCallers);
  }
  return known.withCallers[calleeNode(program_, instruction)];
}

} // namespace pavo::flow
