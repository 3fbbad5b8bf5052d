// The types of C as forms again. A struct has lost its name, and is written `(:struct field…)`.
#pragma once

#include "runtime/foreign/type.h"

namespace pavo::printer {

Value formOf(foreign::Type type);

// `[type…]`, with any `&`.
Value formOfParameters(foreign::Type function);

} // namespace pavo::printer
