// Who calls whom. One extra node stands for every unknown callee, and leads to each function that
// escapes.
#pragma once

#include "codegen/flow/components.h"
#include "codegen/flow/graph.h"

#include <functional>
#include <unordered_map>

namespace pavo::flow {

// Nodes are function ids, and then this one.
inline unsigned unknownNode(const Program& program) {
  return program.functionCount();
}

inline unsigned calleeNode(const Program& program, const Instruction& call) {
  return call.function != nullptr ? call.function->id : unknownNode(program);
}

using CallFilter = std::function<bool(const Block&, const Instruction&)>;

// From caller to callee, for the calls that `counts` accepts.
Edges callEdges(const Program& program, const CallFilter& counts = {});

// For each node, a number that it shares with those on its cycles of tail calls, or 0.
std::vector<unsigned> findTailCycles(const Program& program);

Edges reversed(const Edges& edges);

// What a call may do to a mutable variable that several functions share.
class SharedState {
public:
  explicit SharedState(const Program& program);

  bool mayAssign(const Instruction& instruction, const Variable& variable) const;
  bool mayReadOrAssign(const Instruction& instruction, const Variable& variable) const;

private:
  struct Users {
    std::vector<unsigned> direct;
    std::vector<bool> withCallers; // worked out when first asked for
  };
  using UsersByVariable = std::unordered_map<const Variable*, Users>;

  bool reaches(const Instruction& instruction, const Variable& variable,
               UsersByVariable& users) const;

  const Program& program_;
  Edges callers_;
  mutable UsersByVariable assigners_;
  mutable UsersByVariable mentioners_;
};

} // namespace pavo::flow
