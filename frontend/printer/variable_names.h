// Gives each variable of a program a name of its own: `x`, then `x.1`, and so on.
#pragma once

#include "frontend/core/tree.h"

#include <string>
#include <unordered_map>

namespace pavo::printer {

class VariableNames {
public:
  const std::string& of(const core::Variable& variable);

  bool hasNamed(const core::Variable& variable) const { return names_.contains(&variable); }

  // A name that nothing else has or will have.
  std::string fresh(std::string_view stem);

private:
  std::unordered_map<const core::Variable*, std::string> names_;
  std::unordered_map<std::string, unsigned> taken_; // with the last number that was tried after it
};

} // namespace pavo::printer
