// What a name can mean.
#pragma once

#include "frontend/core/tree.h"
#include "frontend/expander/forms.h"

namespace pavo::expander {

struct Module;
struct SpecialForm;

// Two names with one key refer to one binding. Hygiene gives the names that a macro introduces a
// mark, which sets them apart from all others of that spelling.
struct Key {
  static constexpr std::uint32_t kSymbolMark = ~std::uint32_t{0};

  Word name; // the address of an identifier's Name, or a symbol's serial number
  std::uint32_t mark = 0;

  static Key plain(const Name* name) { return {reinterpret_cast<Word>(name)}; }
  const Name* identifier() const { return reinterpret_cast<const Name*>(name); }
  auto operator<=>(const Key&) const = default;
};

// The files that answer for some code. It may name an effect only if all of them have it.
using Authors = GcVector<Module*>;

struct Binding {
  enum class Role : std::uint8_t {
    Variable,
    Builtin,
    SpecialForm,
    Macro,
    SymbolMacro,
    CType,
    Broken, // its definition has been reported, so its uses need not be
  };

  Role role = Role::Broken;
  Key key = {};
  OriginId origin = 0;
  Module* module = nullptr;          // null for builtins and special forms
  Value doc = {};                    // a string, or nil
  const Binding* shadowed = nullptr; // what its key meant before; set only if names are indexed

  core::Variable* variable = nullptr;
  std::uint32_t stage = 0; // a variable's: see Scope
  Arity arity = {};        // a macro's, or that of a variable's known function
  const Builtin* builtin = nullptr;
  const SpecialForm* special = nullptr;
  const core::Lambda* transformer = nullptr; // a macro's; null while it is being defined
  Value form = {};                           // a defn's or macro's parameters; else a template
  Authors authors = {};                      // of either kind of macro
  Value foreign = {}; // a C type, or the declaration of an `extern`: see runtime/foreign/type.h

  // "a macro", "a builtin" and so on.
  std::string_view describe() const;
};

} // namespace pavo::expander
