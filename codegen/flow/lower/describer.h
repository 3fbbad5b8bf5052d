// For `-g`: tells a debugger the value of each of the source's variables whenever it gets one. A
// Describe instruction is an ordinary use that no pass removes, so the passes are free to fold,
// rename and merge the variables themselves.
#pragma once

#include "codegen/flow/lower/builder.h"
#include "frontend/source/sources.h"

#include <set>
#include <unordered_map>

namespace pavo::flow {

class Describer {
public:
  // Does nothing without `sources`. Unless `sharesValues`, an update in place may take away a value
  // that the program itself has no more use for.
  Describer(const Sources* sources, bool sharesValues)
      : sources_(sources), sharesValues_(sharesValues) {}

  // Also brings it into the builder's scope.
  void noteBinding(Builder& builder, const core::Variable& source, Variable& variable);
  void noteParameter(const Variable& variable, const core::Lambda& lambda, unsigned number);
  void noteRead(Builder& builder, Variable& variable);
  void noteAssignment(Builder& builder, Variable& variable);
  void noteCall(Builder& builder);

private:
  struct Entry {
    DebugVariable* debug;
    Variable* variable;
  };

  Instruction* describe(Builder& builder, const Entry& entry, OriginId origin);
  void append(Builder& builder, const Entry& entry);

  const Sources* sources_;
  bool sharesValues_;
  std::unordered_map<const Variable*, Entry> entries_;
  std::unordered_map<const DebugVariable*, const Entry*> assignedByClosures_;
  std::set<std::pair<unsigned, const DebugVariable*>> described_; // by the id of the function
};

} // namespace pavo::flow
