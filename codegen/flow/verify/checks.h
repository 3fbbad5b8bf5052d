// The parts of the verifier. Each may assume that those before it have found nothing.
#pragma once

#include "codegen/flow/invariants.h"
#include "codegen/flow/print.h"

#include <fmt/format.h>

namespace pavo::flow {

// Keeps the first fault that it is told of.
class Verdict {
public:
  const Function* function = nullptr; // that is being checked

  template <class... Arguments>
  void reject(const Instruction& instruction, fmt::format_string<Arguments...> why,
              Arguments&&... arguments) {
    if (!fault_) {
      reject(fmt::format(why, std::forward<Arguments>(arguments)...) + ", at `" +
             describe(instruction) + "`");
    }
  }
  void reject(const std::string& why) {
    fault_ = fault_ ? *fault_ : "in " + nameOf(*function) + ", " + why;
  }

  const std::optional<std::string>& fault() const { return fault_; }

private:
  std::optional<std::string> fault_;
};

// Blocks, edges, and the number of each instruction's operands.
void checkStructure(const Program& program, Invariants holding, Verdict& verdict);

// Each variable has one definition, which comes before each use and each capture.
void checkDefinitions(const Program& program, Invariants holding, Verdict& verdict);

// Each type admits all that flows into it, and names only live functions.
void checkTypes(const Program& program, Invariants holding, Verdict& verdict);

// No read after a move, none of a taken slot, and no update under a peek.
void checkOwnership(const Program& program, Invariants holding, Verdict& verdict);

} // namespace pavo::flow
