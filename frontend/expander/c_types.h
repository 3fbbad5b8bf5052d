// The types of C, as they are written. Each function reports what is wrong, and then gives nothing.
#pragma once

#include "frontend/expander/special_forms.h"
#include "runtime/foreign/type.h"

namespace pavo::expander {

// One that can lie in memory, as a field or for `c-load`.
std::optional<foreign::Type> parseStoredType(const Form& form, Value written);

// `((field type)…)`.
std::optional<foreign::Type> parseStruct(const Form& form, Value fields);

enum class Callee : bool { C, Pavo };

// `result [type…]`.
std::optional<foreign::Type> parseFunctionType(const Form& form, Value result, Value parameters,
                                               Callee callee);

} // namespace pavo::expander
