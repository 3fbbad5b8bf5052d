#include "frontend/expander/binding.h"

namespace pavo::expander {

std::string_view Binding::describe() const {
  switch (role) {
  case Role::Variable:
    return variable->isMutable ? "mutable" : "immutable";
  case Role::Builtin:
    return "a builtin";
  case Role::SpecialForm:
    return "a special form";
  case Role::Macro:
    return "a macro";
  case Role::SymbolMacro:
    return "a symbol macro";
  case Role::CType:
    return "a C type";
  case Role::Broken:
    break;
  }
  return "not defined";
}

} // namespace pavo::expander
