#include "frontend/printer/variable_names.h"

#include "frontend/expander/special_forms.h"

#include <fmt/format.h>

namespace pavo::printer {

VariableNames::VariableNames() {
  for (const Builtin& builtin : allBuiltins()) {
    taken_.emplace(builtin.name, 0);
  }
  for (const expander::SpecialForm& special : expander::allSpecialForms()) {
    taken_.emplace(special.name, 0);
  }
}

const std::string& VariableNames::of(const core::Variable& variable) {
  std::string& name = names_[&variable];
  if (name.empty()) {
    name = fresh(variable.name->text());
  }
  return name;
}

std::string VariableNames::fresh(std::string_view stem) {
  std::string name(stem);
  while (!taken_.emplace(name, 0).second) {
    name = fmt::format("{}.{}", stem, ++taken_[std::string(stem)]);
  }
  return name;
}

} // namespace pavo::printer
