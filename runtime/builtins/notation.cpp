// Between values and the way that they are spelled in source.
#include "runtime/builtins/define.h"
#include "runtime/builtins/support.h"
#include "runtime/collections/text.h"
#include "runtime/syntax/decode.h"
#include "runtime/syntax/literal.h"
#include "runtime/syntax/reader.h"
#include "runtime/syntax/writer.h"
#include "runtime/value/name.h"
#include "runtime/value/unicode.h"

namespace pavo::builtins {
namespace {

Value spelling(Value name) {
  return text::makeString(name.as<Name>()->text());
}

// The length comes first, since a string may be too long to flatten.
template <bool (*IsValid)(std::string_view)>
bool spells(Value string) {
  return countOf(string) <= Int{syntax::kMaxNameLength} && IsValid(flatten(string));
}

Fallible toIdentifier(Value string) {
  if (!spells<syntax::isIdentifier>(string)) {
    return Failure{[](Value got) { return errors::tagged("err-identifier"_kw, got); }, string};
  }
  return identifier(flatten(string));
}

Fallible toKeyword(Value string) {
  if (!spells<syntax::isName>(string)) {
    return Failure{[](Value got) { return errors::tagged("err-kw"_kw, got); }, string};
  }
  return keyword(flatten(string));
}

Value write(Value value) {
  Buffer out;
  return syntax::appendWritten(out, value) ? text::makeString(out.view())
                                           : errors::tagged("err-not-writable"_kw);
}

Value repr(Value value) {
  Buffer out;
  syntax::appendRepr(out, value);
  return text::makeString(out.view());
}

Fallible read(Value string) {
  std::string source(syntax::withoutByteOrderMark(flatten(string)));
  syntax::normaliseLineEnds(source);
  if (const std::optional<Value> form = syntax::readOne(source)) {
    return *form;
  }
  return Failure{[](Value) { return errors::tagged("err-not-expression"_kw); }};
}

Fallible toFloat(Value string) {
  if (const std::optional<double> x = syntax::parseDecimal(flatten(string))) {
    return *x;
  }
  return Failure{[](Value got) { return errors::tagged("err-parse"_kw, got); }, string};
}

Value toFixed(double x, Int decimals) {
  Buffer out;
  appendFixed(out, x, decimals);
  return text::makeString(out.view());
}

} // namespace

PAVO_DEFINE(IdToStr, spelling);
PAVO_DEFINE(StrToId, toIdentifier);
PAVO_DEFINE(CanStrToId, spells<syntax::isIdentifier>);
// Only at compile time do names have scopes, and there the expander stands in for these two.
PAVO_DEFINE(IdBeside, [](Value, Value string) { return toIdentifier(string); });
PAVO_DEFINE(IdValue, [](Value name) { return missing(name); });
PAVO_DEFINE(KwToStr, spelling);
PAVO_DEFINE(StrToKw, toKeyword);
PAVO_DEFINE(CanStrToKw, spells<syntax::isName>);

PAVO_DEFINE(Write, write);
PAVO_DEFINE(Repr, repr);
PAVO_DEFINE(Read, read);
PAVO_DEFINE(StrToFloat, toFloat);
PAVO_DEFINE(FloatToFixed, toFixed);

} // namespace pavo::builtins
