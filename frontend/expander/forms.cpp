#include "frontend/expander/forms.h"

#include "runtime/collections/cursor.h"
#include "runtime/collections/sequence.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/identity.h"

#include <fmt/format.h>

namespace pavo::expander {

GcVector<Value> itemsOf(Value form) {
  const Int count = countOf(form);
  const bool isMap = form.is(Kind::Map);
  GcVector<Value> items;
  items.reserve(isMap ? 2 * count : count);
  Cursor cursor(form);
  for (Int index = 0; index < count; ++index) {
    items.push_back(cursor.item(index));
    if (isMap) {
      items.push_back(cursor.value(index));
    }
  }
  return items;
}

Value headOf(Value form) {
  return form.is(Kind::Application) && countOf(form) > 0 ? seq::get(form, 0) : Value::nil();
}

bool isKeyword(Value form, std::string_view text) {
  return form.is(Kind::Keyword) && form.as<Name>()->text() == text;
}

bool isIdentifier(Value form, std::string_view text) {
  return form.is(Kind::Identifier) && form.as<Name>()->text() == text;
}

const Name* nameOf(Value name) {
  return name.is(Kind::Symbol) ? intern("symbol") : name.as<Name>();
}

std::string describe(KindSet kinds) {
  std::string text;
  while (!kinds.empty()) {
    const Kind kind = kinds.first();
    kinds = kinds - (KindSet::bools().has(kind) ? KindSet::bools() : KindSet(kind));
    if (!text.empty()) {
      text += kinds.empty() ? " or " : ", ";
    }
    const std::string_view name = spell(typeKeyword(kind));
    if (kind != Kind::Nil && kind != Kind::Bytes) {
      text += name.find_first_of("aeiou") == 0 ? "an " : "a ";
    }
    text += name;
  }
  return text;
}

std::string abbreviate(Value value) {
  constexpr std::size_t kMostBytes = 200;
  return syntax::repr(value, kMostBytes);
}

std::string Arity::describe(std::string_view noun) const {
  const std::string_view plural = (most == kAny ? fewest : most) == 1 ? "" : "s";
  if (most == kAny) {
    return fmt::format("at least {} {}{}", fewest, noun, plural);
  }
  if (fewest == most) {
    return fmt::format("{} {}{}", most, noun, plural);
  }
  return fmt::format("{} {} {} {}s", fewest, most == fewest + 1 ? "or" : "to", most, noun);
}

Arity arityOf(Value parameters) {
  const Word count = countOf(parameters);
  if (count >= 2 && isIdentifier(seq::get(parameters, static_cast<Int>(count - 2)), "&")) {
    return {count - 2, Arity::kAny};
  }
  return {count, count};
}

Arity arityOf(const core::Lambda& lambda) {
  const Word count = lambda.parameters.size();
  return {count, lambda.rest ? Arity::kAny : count};
}

} // namespace pavo::expander
