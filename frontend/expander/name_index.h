// Every binding that expansion made, and what each name in the source turned out to mean. The
// warnings about unused names and an editor's navigation both follow from it.
#pragma once

#include "frontend/expander/environment.h"

namespace pavo::expander {

struct NameUse {
  OriginId origin;
  const Binding* binding; // null if it is unbound
  Environment environment;
  bool isQuoted; // then the binding is only what it would mean in a macro's result
};

struct ImportedModule {
  OriginId origin;      // of the whole form
  OriginId name;        // of the module's name or path in it
  const Module* module; // null if the import failed
  const Name* prefix;
  GcVector<Value> unprefixed;
};

// Holds collected memory, so it must live on the stack.
struct NameIndex {
  GcVector<const Binding*> bindings;
  GcVector<NameUse> uses; // a macro may repeat its operand, and so one origin may come up again
  GcVector<ImportedModule> imports;
  Environment atEnd; // of the entry file
};

} // namespace pavo::expander
