#include "frontend/printer/variable_names.h"

#include "runtime/builtins/builtin.h"

#include <fmt/format.h>
#include <unordered_set>

namespace pavo::printer {
namespace {

bool isReserved(std::string_view name) {
  static const auto reserved = [] {
    std::unordered_set<std::string_view> names;
    for (const Builtin& builtin : allBuiltins()) {
      names.insert(builtin.name);
    }
#define PAVO_EXPRESSION(Id, name, ...) names.insert(name);
#include "frontend/core/special_forms.def"
    return names;
  }();
  return reserved.contains(name);
}

} // namespace

const std::string& VariableNames::of(const core::Variable& variable) {
  std::string& name = names_[&variable];
  if (name.empty()) {
    name = fresh(variable.name->text());
  }
  return name;
}

std::string VariableNames::fresh(std::string_view stem) {
  std::string name(stem);
  while (!taken_.emplace(name, 0).second || isReserved(name)) {
    name = fmt::format("{}.{}", stem, ++taken_[std::string(stem)]);
  }
  return name;
}

} // namespace pavo::printer
