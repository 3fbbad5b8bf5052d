// Looking at forms, which are ordinary values, and naming them in messages.
#pragma once

#include "frontend/core/tree.h"

#include <span>
#include <string>

namespace pavo::expander {

using Forms = std::span<const Value>;

// An array, application, set or map: what can hold other forms.
inline bool isCompound(Value form) {
  return KindSet::compounds().has(form.kind());
}

inline bool isName(Value form) {
  return form.is(Kind::Identifier) || form.is(Kind::Symbol);
}

// The items of a compound form, in order. A map's keys and values alternate.
GcVector<Value> itemsOf(Value form);

// The first item of an application; nil for any other form.
Value headOf(Value form);

// These go by spelling, whatever the name is bound to.
bool isKeyword(Value form, std::string_view text);
bool isIdentifier(Value form, std::string_view text);

// An identifier's own name; one and the same for all symbols.
const Name* nameOf(Value name);

inline std::string_view spell(Value name) {
  return nameOf(name)->text();
}

// "an int", or "an int or a float".
std::string describe(KindSet kinds);

// As `repr` writes it, but cut short, at a cost that does not depend on the value's size.
std::string abbreviate(Value value);

// How many operands or arguments something takes.
struct Arity {
  static constexpr Word kAny = ~Word{0};

  Word fewest = 0;
  Word most = kAny;

  bool accepts(Word count) const { return count >= fewest && count <= most; }

  // "at least 2 arguments", given "argument".
  std::string describe(std::string_view noun) const;
};

// That of a function with this array of parameters.
Arity arityOf(Value parameters);
Arity arityOf(const core::Lambda& lambda);

} // namespace pavo::expander
