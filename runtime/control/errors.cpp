// Builds error maps. Keys are listed in ascending order, which spares `makeMap` its sort.
#include "runtime/control/errors.h"

#include "runtime/collections/sequence.h"
#include "runtime/collections/sorted.h"
#include "runtime/collections/text.h"
#include "runtime/value/identity.h"

#include <cmath>

namespace pavo::errors {

Word pavo_quoted_loans = 0;

namespace {

constinit Value notedError;
constinit Value noteParts;

Value quote(Value value) {
  pavo_quoted_loans += value.isOwned() ? 1 : 0;
  return value.shared();
}

Value thrownMap(std::initializer_list<Value> keysAndValues) {
  return sorted::makeMap({keysAndValues.begin(), keysAndValues.size()}).thrown();
}

Value mismatch(Value tag, Value expected, Value got) {
  return thrownMap({"expected"_kw, expected, "got"_kw, got, "tag"_kw, tag});
}

} // namespace

bool isOwnTag(Value keyword) {
  return keyword.as<const Name>()->text().starts_with("err-");
}

Value tagged(Value tag) {
  return thrownMap({"tag"_kw, tag});
}

Value tagged(Value tag, Value got) {
  return thrownMap({"got"_kw, quote(got), "tag"_kw, tag});
}

Value type(Kind expected, Value got) {
  return type(typeKeyword(expected), got);
}

Value type(Value expected, Value got) {
  return mismatch("err-type"_kw, expected, typeOf(got));
}

Value numArgs(Word expected, Word got) {
  return mismatch("err-num-args"_kw, Value::integer(static_cast<Int>(expected)),
                  Value::integer(static_cast<Int>(got)));
}

Value match(Value got) {
  return tagged("err-match"_kw, got);
}

Value lookup(Value got) {
  return tagged("err-lookup"_kw, got);
}

Value negative(Int got) {
  return tagged("err-negative"_kw, Value::integer(got));
}

Value notByte(Int got) {
  return tagged("err-not-byte"_kw, Value::integer(got));
}

Value wrapInt() {
  return tagged("err-wrap-int"_kw);
}

Value zero() {
  return tagged("err-zero"_kw);
}

Value collectionEmpty() {
  return tagged("err-collection-empty"_kw);
}

Value collectionFull() {
  return tagged("err-collection-full"_kw);
}

Value utf8() {
  return tagged("err-utf8"_kw);
}

Value utf8(Value source, Word line) {
  const Value parts[] = {text::makeString("line "), Value::integer(static_cast<Int>(line)),
                         text::makeString(" of "), quote(source),
                         text::makeString(" is not UTF-8")};
  return withNote(utf8(), parts);
}

Value notFinite(double got) {
  if (std::isnan(got)) {
    return tagged("err-float"_kw, "nan"_kw);
  }
  return tagged("err-float"_kw, got > 0 ? "inf"_kw : "-inf"_kw);
}

Value io(Value path, std::string_view cause) {
  return thrownMap(
      {"cause"_kw, text::makeString(cause), "path"_kw, quote(path), "tag"_kw, "err-io"_kw});
}

Value withNote(Value error, std::span<const Value> parts) {
  noteParts = seq::fromItems(Kind::Array, parts).shared();
  notedError = error.shared();
  return notedError;
}

std::optional<Value> noteOn(Value error) {
  const bool isNoted =
      error.is(Kind::Map) && notedError.is(Kind::Map) && error.payload == notedError.payload;
  return isNoted ? std::optional(noteParts) : std::nullopt;
}

} // namespace pavo::errors
